// A stretch of a scale that has no jump: rising values, and the point of each.

import { interpolated, LINEAR, zeroNear } from "./interpolation.js";
import { between, clamped, distance, dot, subtract } from "./plane.js";

export const SAME_PLACE_MM = 0.005;
const SAME_CROSSING = 1e-6; // of the gap between two marks
const CLOSER_PARTS = 12; // into which a gap is divided

export class Piece {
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

  mmPerUnit(value) {
    const after = this.values.findIndex((mark, index) => index > 0 && mark >= value);
    const [low, high] = after < 0 ? this.values.slice(-2) : this.values.slice(after - 1, after + 1);
    return distance(this.place(low), this.place(high)) / (high - low);
  }

  isOn(value, pastEndMm) {
    return distance(this.place(value), this.place(this.within(value))) <= pastEndMm;
  }

  /** The same piece with further marks where it comes nearest to a line, which it may cut twice between two. */
  closerNear(sideMm) {
    if (this.marksUsed === LINEAR) return this;
    const apartMm = this.feet.map((foot) => Math.abs(sideMm(foot)));
    const isNearest = (index) => apartMm[index] <= Math.min(...apartMm.slice(Math.max(index - 1, 0), index + 2));
    const values = this.values.flatMap((value, index) => {
      const parts = index + 1 < this.values.length && (isNearest(index) || isNearest(index + 1)) ? CLOSER_PARTS : 1;
      const gap = (this.values[index + 1] ?? value) - value;
      return Array.from({ length: parts }, (_, part) => value + (gap * part) / parts);
    });
    const own = new Map(this.values.map((value, index) => [value, this.feet[index]]));
    return new Piece(
      values,
      values.map((value) => own.get(value) ?? this.place(value)),
      this.marksUsed,
    );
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
