// Numbers, conditions and lists.

import { interpolated, spans } from "../interpolation.js";
import { clamped } from "../plane.js";
import { isKnown as isFound, memberwise } from "../values.js";

export const add = memberwise((a, b) => a + b);
export const subtract = memberwise((a, b) => a - b);
export const multiply = memberwise((a, b) => a * b);
export const divide = memberwise((a, b) => a / b);
export const modulo = memberwise((a, b) => a - b * Math.floor(a / b));
export const power = memberwise((a, b) => a ** b);
export const min = memberwise(Math.min);
export const max = memberwise(Math.max);

export const abs = Math.abs;
export const floor = Math.floor;
export const ceil = Math.ceil;
export const round = Math.round;
export const sign = Math.sign;
export const sqrt = Math.sqrt;
export const exp = Math.exp;
export const log = Math.log;
export const log10 = Math.log10;
export const sin = Math.sin;
export const cos = Math.cos;
export const tan = Math.tan;
export const atan2 = Math.atan2;
export const hypot = Math.hypot;

/** One that JSON cannot hold: "NaN", "Infinity" or "-Infinity". */
export const number = (text) => Number(text);

export const less = (a, b) => a < b;
export const atMost = (a, b) => a <= b;
export const equal = (a, b) => a === b;
export const isKnown = isFound;

export const list = (...members) => members;
export const item = (members, index) => (Array.isArray(members) && isFound(index) ? (members.at(index) ?? NaN) : NaN);
export const length = (members) => (Array.isArray(members) ? members.length : 0);

/** The cubic through the four nearest rows of a table. */
export const interpolate = (xs, ys, x) => (spans(xs, x) ? interpolated(xs, ys, x) : NaN);

/** The numbers that lie between two ends. One that is just past an end is put there. */
export function kept(numbers, low, high, slack) {
  return numbers.filter((each) => low - slack <= each && each <= high + slack).map((each) => clamped(each, low, high));
}

/** The known numbers of some lists, rising. Those that differ by no more than the tolerance count once. */
export function distinct(lists, tolerance) {
  const rising = [lists].flat(2).filter(Number.isFinite);
  rising.sort((a, b) => a - b);
  return rising.filter((value, index) => index === 0 || value - rising[index - 1] > tolerance);
}
