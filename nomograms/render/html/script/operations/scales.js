// Setting and reading values on scales. A scale is a list of pieces; it jumps from the end of one to the next.

import { CUBIC, interpolated, LINEAR, spans, zeroNear } from "../interpolation.js";
import { between, clamped, cross, distance, dot, subtract, unit } from "../plane.js";
import { isKnown, ofKnown } from "../values.js";

const PAST_END_MM = 0.05; // a point so near beyond a scale's end is still read
const SAME_PLACE_MM = 0.005;
const SAME_CROSSING = 1e-6; // of the gap between two marks
const LAST_DIGIT_MM = 0.06; // a reading is written so finely that its last digit stands for less than this

class Piece {
  constructor(values, feet, marksUsed) {
    this.values = values;
    this.feet = feet;
    this.marksUsed = marksUsed;
    this.isStill = feet.every((foot) => distance(foot, feet[0]) < SAME_PLACE_MM); // all its values share one mark
  }

  place(value) {
    return interpolated(this.values, this.feet, value, this.marksUsed);
  }

  /** The gap between two marks that lies nearest to a point, by the index of the first. */
  nearestGap(point) {
    let best = { index: 0, apartMm: distance(point, this.feet[0]) };
    for (let index = 0; index + 1 < this.feet.length; index++) {
      const [start, end] = [this.feet[index], this.feet[index + 1]];
      const chord = subtract(end, start);
      const share = clamped(dot(subtract(point, start), chord) / dot(chord, chord), 0, 1);
      const apartMm = distance(point, between(start, end, share));
      if (apartMm < best.apartMm) best = { index, apartMm };
    }
    return best;
  }

  /** The value at which a function of the place is zero, in or beside a gap. */
  zeroIn(index, missMm) {
    return zeroNear((value) => missMm(this.place(value)), this.values[index], this.values[index + 1]);
  }

  within(value) {
    return clamped(value, this.values[0], this.values.at(-1));
  }

  isOn(value, pastEndMm) {
    return distance(this.place(value), this.place(this.within(value))) <= pastEndMm;
  }

  crossings(sideMm, pastEndMm) {
    if (this.isStill) return Math.abs(sideMm(this.feet[0])) <= pastEndMm ? [this.values[0]] : [];
    const sides = this.feet.map(sideMm);
    const last = sides.length - 2;
    const found = [];
    for (let index = 0; index <= last; index++) {
      const [before, after] = [sides[index], sides[index + 1]];
      const isCut = before * after <= 0 && before !== after;
      const nearsEnd = (end, other) => Math.abs(end) <= pastEndMm && Math.abs(end) < Math.abs(other);
      if (!(isCut || (index === 0 && nearsEnd(before, after)) || (index === last && nearsEnd(after, before)))) continue;
      const value = this.zeroIn(index, sideMm);
      const isNew = !(Math.abs(value - found.at(-1)) <= SAME_CROSSING * (this.values[index + 1] - this.values[index]));
      if (isNew && this.isOn(value, pastEndMm)) found.push(this.within(value));
    }
    return found;
  }
}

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
  return scale.flatMap((piece) => piece.crossings(sideMm, pastEndMm));
}

/** How many decimals a value deserves on this scale. For large values it is negative. */
export const decimalsAt = ofKnown((scale, value) => {
  const piece = pieceFor(scale, value);
  if (!piece) return NaN;
  const after = piece.values.findIndex((mark, index) => index > 0 && mark >= value);
  const [low, high] = after < 0 ? piece.values.slice(-2) : piece.values.slice(after - 1, after + 1);
  const mmPerUnit = distance(piece.place(low), piece.place(high)) / (high - low);
  return Math.ceil(Math.log10(mmPerUnit / LAST_DIGIT_MM));
});
