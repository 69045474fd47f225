// Tables of two arguments, for grids and networks. Their entries are points or numbers.

import { interpolated, spans } from "../interpolation.js";
import { clamped, cross, distance, scaled, subtract } from "../plane.js";
import { ofKnown } from "../values.js";
import { ticks } from "./scales.js";

const NEWTON_STEPS = 12;
const NUDGE = 1e-4; // of an argument's span, for a difference quotient

/** `rows` has a row for each first argument, with an entry for each second. */
export function surface(firsts, seconds, rows) {
  const columns = seconds.map((_, index) => rows.map((row) => row[index]));
  return { nodes: [firsts, seconds], slices: [rows, columns] };
}

/** The entries for all nodes of one argument, while the other (0 for the first, 1 for the second) is fixed. */
function slice({ nodes, slices }, fixed, value) {
  return spans(nodes[fixed], value) ? interpolated(nodes[fixed], slices[fixed], value) : undefined;
}

export const surfaceAt = ofKnown((table, first, second) => {
  const entries = slice(table, 0, first);
  return entries && spans(table.nodes[1], second) ? interpolated(table.nodes[1], entries, second) : NaN;
});

/** The curve of a grid on which one argument is fixed, as a scale of the other. Numbers are plotted upwards. */
export const section = ofKnown((table, fixed, value) => {
  const entries = slice(table, fixed, value);
  const nodes = table.nodes[1 - fixed];
  if (!entries) return NaN;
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

/** Both arguments for a point of a grid, by Newton's method. For a point outside, those of one near it. */
export const locate = ofKnown((table, point) => {
  const placeOf = (at) => surfaceAt(table, ...at);
  const within = (at) => at.map((value, axis) => clamped(value, table.nodes[axis][0], table.nodes[axis].at(-1)));
  const slope = (at, axis) => {
    const [low, high] = [table.nodes[axis][0], table.nodes[axis].at(-1)];
    const step = NUDGE * (at[axis] < (low + high) / 2 ? high - low : low - high);
    return scaled(subtract(placeOf(at.with(axis, at[axis] + step)), placeOf(at)), 1 / step);
  };
  let best = nearestNode(table, point);
  let at = best.at;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const [first, second] = [slope(at, 0), slope(at, 1)];
    const miss = subtract(point, placeOf(at));
    const area = cross(first, second);
    if (!area) break;
    at = within([at[0] + cross(miss, second) / area, at[1] + cross(first, miss) / area]);
    const apartMm = distance(placeOf(at), point);
    if (apartMm < best.apartMm) best = { apartMm, at };
  }
  return best.at;
});
