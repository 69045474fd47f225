// Reading between marks, as claims/measured.py does it.

import { clamped } from "./plane.js";
import { memberwise } from "./values.js";

export const LINEAR = 2; // the numbers of marks that are used
export const CUBIC = 4;

const plus = memberwise((a, b) => a + b);
const times = memberwise((a, b) => a * b);

/** How many members of a rising list are less than the value. */
function countBelow(rising, value) {
  let low = 0;
  let high = rising.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lagrange's polynomial through the nearest marks. What is known there may be numbers, points or lines. */
export function interpolated(knownAt, known, wantedAt, marks = CUBIC) {
  const count = Math.min(marks, knownAt.length);
  const first = clamped(countBelow(knownAt, wantedAt) - (count >> 1), 0, knownAt.length - count);
  let sum = 0;
  for (let i = first; i < first + count; i++) {
    let weight = 1;
    for (let k = first; k < first + count; k++) {
      if (k !== i) weight *= (wantedAt - knownAt[k]) / (knownAt[i] - knownAt[k]);
    }
    sum = plus(sum, times(known[i], weight));
  }
  return sum;
}

const END_SLACK = 1e-3; // of the last gap, for what rounding carries past an end

/** Whether a value lies between the ends of a rising list. */
export function spans(rising, value) {
  if (rising.length < 2) return value === rising[0];
  const low = rising[0] - END_SLACK * (rising[1] - rising[0]);
  const high = rising.at(-1) + END_SLACK * (rising.at(-1) - rising.at(-2));
  return low <= value && value <= high;
}

const MOST_STEPS = 12;
const SETTLED = 1e-9; // of the first interval

/** A zero of a nearly linear function, by the secant method from two values around it or beside it. */
export function zeroNear(miss, first, second) {
  let [a, b] = [first, second];
  let [missA, missB] = [miss(a), miss(b)];
  for (let step = 0; step < MOST_STEPS && missA !== missB; step++) {
    const next = b - (missB * (b - a)) / (missB - missA);
    [a, missA] = [b, missB];
    [b, missB] = [next, miss(next)];
    if (Math.abs(b - a) <= SETTLED * Math.abs(second - first)) break;
  }
  return b;
}
