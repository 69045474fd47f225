// From the movement of a handle to new numbers for the fields.

import { add, clamped, scaled } from "./plane.js";
import { bareUnitOf } from "./typing.js";
import { limitsOf } from "./working.js";

const ROUNDING_MM = 0.1; // a dragged value loses the digits that stand for less than this
const NUDGE_MM = 0.001;
const NUDGES = [
  [NUDGE_MM, 0],
  [0, NUDGE_MM],
];
const LONGEST_PUSH_MM = 300;

/** The nearest number that a handle may give a field. `perMm` says how fast it changes there. */
function allowed(field, value, perMm) {
  const stops = field.is_choice ? Object.values(field.named) : field.only;
  if (stops.length) return stops.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
  const [low, high] = limitsOf(field);
  if (field.is_whole) return clamped(Math.round(value), Math.ceil(low), Math.floor(high));
  const step = bareUnitOf(field) * 10 ** Math.floor(Math.log10((perMm * ROUNDING_MM) / bareUnitOf(field)));
  return clamped(step > 0 ? Math.round(value / step) * step : value, low, high);
}

export class Drag {
  /** `handle` is one of the overlay's instruments, and `pressed` the point at which it was taken, if by a pointer. */
  constructor(working, handle, pressed) {
    this.working = working;
    this.sets = handle.instrument.sets;
    this.pressed = handle.kind.isHeldAnywhere && pressed ? pressed : handle.kind.grip(handle.values);
  }

  /** The fields' new numbers by their names, once the handle has been shifted by a vector. */
  numbersAfter(shift) {
    const { scope } = this.working;
    const at = (offset) => {
      const pointer = add(this.pressed, add(shift, offset));
      return scope.with({ before: scope, pressed: this.pressed, pointer }).value(this.sets);
    };
    const exact = at([0, 0]);
    const nudged = NUDGES.map((nudge) => [at(nudge), at(scaled(nudge, -1))]);
    const numbers = new Map();
    for (const [name, value] of Object.entries(exact)) {
      const field = this.working.fieldNamed(name);
      // Of the changes to both sides the lesser counts, as the other may be a jump.
      const changes = nudged.map((sides) => Math.min(...sides.map((side) => Math.abs(side[name] - value))));
      if (field && Number.isFinite(value)) numbers.set(name, allowed(field, value, Math.hypot(...changes) / NUDGE_MM));
    }
    return numbers;
  }

  /** The numbers after a push by an arrow key. It goes on until a field changes, as it must to reach the next stop. */
  numbersAfterPush(way, lengthMm) {
    const atRest = this.numbersAfter([0, 0]);
    for (let pushMm = lengthMm; pushMm < LONGEST_PUSH_MM; pushMm *= 1.25) {
      const numbers = this.numbersAfter(scaled(way, pushMm));
      if ([...numbers].some(([name, value]) => value !== atRest.get(name))) return numbers;
    }
    return new Map();
  }
}
