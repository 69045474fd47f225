// Tables of two arguments, for grids and networks. Their entries are points or numbers.

import { interpolated, spans, weightedSum, weightsAt } from "../interpolation.js";
import { SAME_PLACE_MM } from "../piece.js";
import { clamped, cross, distance, scaled, subtract } from "../plane.js";
import { isKnown, ofKnown } from "../values.js";
import { ticks } from "./scales.js";

const NEWTON_STEPS = 12;
const NUDGE = 1e-4; // of an argument's span, for a difference quotient

/** `rows` has a row for each first argument, with an entry for each second. */
export function surface(firsts, seconds, rows) {
  const columns = seconds.map((_, index) => rows.map((row) => row[index]));
  return { nodes: [firsts, seconds], slices: [rows, columns] };
}

export const surfaceAt = ofKnown(({ nodes, slices }, first, second) => {
  if (!spans(nodes[0], first) || !spans(nodes[1], second)) return NaN;
  const { first: start, weights } = weightsAt(nodes[0], first);
  const inRows = weights.map((_, index) => interpolated(nodes[1], slices[0][start + index], second));
  return weightedSum(inRows, weights);
});

/** The curve of a grid on which one argument (0 or 1) is fixed, as a scale of the other. Numbers are plotted upwards. */
export const section = ofKnown((table, fixed, value) => {
  if (!spans(table.nodes[fixed], value)) return NaN;
  const entries = interpolated(table.nodes[fixed], table.slices[fixed], value);
  const nodes = table.nodes[1 - fixed];
  return ticks(nodes, Array.isArray(entries[0]) ? entries : entries.map((height, index) => [nodes[index], height]));
});

function nearestNode({ nodes, slices }, point) {
  let best = { apartMm: Infinity };
  slices[0].forEach((row, i) => {
    row.forEach((entry, k) => {
      const apartMm = distance(entry, point);
      if (apartMm < best.apartMm) best = { apartMm, at: [nodes[0][i], nodes[1][k]] };
    });
  });
  return best;
}

/** The arguments that come nearest to a point, by Newton's method from a first guess. */
function approached(table, point, guess) {
  const placeOf = (at) => surfaceAt(table, ...at);
  const within = (at) => at.map((value, axis) => clamped(value, table.nodes[axis][0], table.nodes[axis].at(-1)));
  const slope = (at, axis) => {
    const [low, high] = [table.nodes[axis][0], table.nodes[axis].at(-1)];
    const step = NUDGE * (at[axis] < (low + high) / 2 ? high - low : low - high);
    return scaled(subtract(placeOf(at.with(axis, at[axis] + step)), placeOf(at)), 1 / step);
  };
  let at = within(guess);
  let best = { apartMm: distance(placeOf(at), point), at };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const [first, second] = [slope(at, 0), slope(at, 1)];
    const miss = subtract(point, placeOf(at));
    const area = cross(first, second);
    if (!area) break;
    at = within([at[0] + cross(miss, second) / area, at[1] + cross(first, miss) / area]);
    const apartMm = distance(placeOf(at), point);
    if (apartMm < best.apartMm) best = { apartMm, at };
  }
  return best;
}

/** Both arguments for a point of a grid, or for one near it. Where two pairs share it, the one near `present`. */
export function locate(table, point, present) {
  if (!isKnown(point)) return NaN;
  const afresh = approached(table, point, nearestNode(table, point).at);
  const onwards = approached(table, point, present);
  return onwards.apartMm <= afresh.apartMm + SAME_PLACE_MM ? onwards.at : afresh.at;
}
