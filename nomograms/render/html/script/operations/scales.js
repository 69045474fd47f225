// Setting and reading values on scales. A scale is a list of pieces; it jumps from the end of one to the next.

import { CUBIC, LINEAR, spans } from "../interpolation.js";
import { Piece, SAME_PLACE_MM } from "../piece.js";
import { cross, distance, dot, subtract, unit } from "../plane.js";
import { isKnown, ofKnown } from "../values.js";

const PAST_END_MM = 0.05; // a point so near beyond a scale's end is still read
const LAST_DIGIT_MM = 0.06; // a reading is written so finely that its last digit stands for less than this

/** A scale by its ticks, between which the spacing widens evenly. */
export const ticks = (values, feet) => [new Piece(values, feet, CUBIC)];

/** A scale by pieces of [values, points], with points so close that it runs evenly between them. */
export const traced = (pieces) => pieces.map(([values, feet]) => new Piece(values, feet, LINEAR));

/** A value that rounding has carried past an end is set there, unless another piece has it. */
function pieceFor(scale, value) {
  return scale.find((piece) => piece.within(value) === value) ?? scale.find((piece) => spans(piece.values, value));
}

export const place = ofKnown((scale, value) => pieceFor(scale, value)?.place(value) ?? NaN);

/** The nearest piece, and its value opposite a point. Of pieces that lie on each other, the favoured one counts. */
function opposite(scale, point, favoured) {
  const gaps = scale.map((piece) => ({ piece, ...piece.nearestGap(point) }));
  const cost = (gap) => gap.apartMm - (gap.piece === favoured ? SAME_PLACE_MM : 0);
  const { piece, index } = gaps.reduce((best, gap) => (cost(gap) < cost(best) ? gap : best));
  if (piece.isStill) {
    return { piece, value: (piece.values[0] + piece.values.at(-1)) / 2, beyondMm: distance(point, piece.feet[0]) };
  }
  const way = unit(subtract(piece.feet[index + 1], piece.feet[index]));
  const missMm = (foot) => dot(subtract(foot, point), way);
  const [before, after] = [missMm(piece.feet[index]), missMm(piece.feet[index + 1])];
  // Far from its marks a cubic goes astray, so a point beyond the gap is read on the chord.
  const onChord = piece.values[index] + ((piece.values[index + 1] - piece.values[index]) * before) / (before - after);
  const isInGap = before * after <= 0;
  const isAtEnd = before > 0 ? index === 0 : index === piece.values.length - 2;
  if (isInGap) return { piece, value: piece.zeroIn(index, missMm), beyondMm: 0 };
  if (isAtEnd) return { piece, value: onChord, beyondMm: Math.min(Math.abs(before), Math.abs(after)) };
  return { piece, value: piece.values[before > 0 ? index : index + 1], beyondMm: 0 };
}

export const read = ofKnown((scale, point) => {
  const { piece, value, beyondMm } = opposite(scale, point);
  return beyondMm <= PAST_END_MM ? piece.within(value) : NaN;
});

/** On a folded scale it keeps to the arm of the present value, if that is given. */
export function nearest(scale, point, present) {
  if (!isKnown([scale, point])) return NaN;
  const { piece, value } = opposite(scale, point, pieceFor(scale, present));
  return piece.within(value);
}

export function crossings(scale, line, pastEndMm = PAST_END_MM) {
  if (!isKnown([scale, line])) return [];
  const way = unit(subtract(line[1], line[0]));
  const sideMm = (point) => cross(way, subtract(point, line[0]));
  return scale.flatMap((piece) => piece.closerNear(sideMm).crossings(sideMm, pastEndMm));
}

/** How many decimals a value deserves on this scale. For large values it is negative. */
export const decimalsAt = ofKnown((scale, value) => {
  const speeds = scale.filter((piece) => spans(piece.values, value)).map((piece) => piece.mmPerUnit(value));
  return Math.ceil(Math.log10(Math.max(...speeds) / LAST_DIGIT_MM));
});
