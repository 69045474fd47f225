// Reading between marks, as claims/measured.py does it.

import { clamped } from "./plane.js";

export const LINEAR = 2; // the numbers of marks that are used
export const CUBIC = 4;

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

/** The first of the nearest marks, and the weight of each in Lagrange's polynomial through them. */
export function weightsAt(knownAt, wantedAt, marks = CUBIC) {
  const count = Math.min(marks, knownAt.length);
  const first = clamped(countBelow(knownAt, wantedAt) - (count >> 1), 0, knownAt.length - count);
  const weights = [];
  for (let i = first; i < first + count; i++) {
    let weight = 1;
    for (let k = first; k < first + count; k++) {
      if (k !== i) weight *= (wantedAt - knownAt[k]) / (knownAt[i] - knownAt[k]);
    }
    weights.push(weight);
  }
  return { first, weights };
}

/** Of numbers, or member by member of lists. */
export function weightedSum(terms, weights) {
  if (!Array.isArray(terms[0])) return terms.reduce((sum, each, index) => sum + each * weights[index], 0);
  return terms[0].map((_, member) =>
    weightedSum(
      terms.map((each) => each[member]),
      weights,
    ),
  );
}

/** What is known at the marks may be numbers, points or lines. */
export function interpolated(knownAt, known, wantedAt, marks = CUBIC) {
  const { first, weights } = weightsAt(knownAt, wantedAt, marks);
  return weightedSum(known.slice(first, first + weights.length), weights);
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
