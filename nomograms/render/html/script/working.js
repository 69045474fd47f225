// One procedure worked for the texts in its fields: its steps, its results, or else what is wrong.

import { say } from "./page.js";
import { distance } from "./plane.js";
import { Scope } from "./terms.js";
import { bareUnitOf, typedNumber } from "./typing.js";
import { isKnown } from "./values.js";
import { FIGURES, toFigures, withTrueMinus } from "./writing.js";

const ROUNDING = 1e-9; // of a limit's size
const STATED = 6e-5; // a value that is typed to five figures lies so near to the one that is meant
const NUDGE = 1e-5; // of a value or its range, whichever is less

export const symbolOf = (variable) => variable.symbol || variable.name;

/** The least and the greatest number that a field takes. */
export const limitsOf = (field) => new Scope().value([field.low, field.high]);

function rangeFault(field, name) {
  const [low, high] = limitsOf(field);
  const stated = (limit) => withTrueMinus(toFigures(limit / bareUnitOf(field), FIGURES + 1));
  const unit = ["", "°", "″"].includes(field.unit) ? field.unit : ` ${field.unit}`;
  if (high === Infinity) return say("tooLow", { name, low: stated(low) + unit });
  if (low === -Infinity) return say("tooHigh", { name, high: stated(high) + unit });
  return say("offChart", { name, low: stated(low), high: stated(high) + unit });
}

/** A field's number, or else its fault. */
function entryOf(field, text) {
  const name = symbolOf(field);
  if (!text.trim()) return { fault: say("empty", { name }) };
  const value = typedNumber(field, text, new Scope());
  if (field.is_choice) {
    const choice = Object.values(field.named).find((each) => Math.abs(each - value) <= STATED * Math.abs(each));
    if (choice !== undefined) return { value: choice };
    return { fault: say("noChoice", { name, choices: Object.keys(field.named).join(", ") }) };
  }
  if (value === undefined) return { fault: say(field.is_angle ? "noAngle" : "noNumber", { name }) };
  const [low, high] = limitsOf(field);
  const isWithin = low - ROUNDING * Math.abs(low) <= value && value <= high + ROUNDING * Math.abs(high);
  return isWithin ? { value } : { fault: rangeFault(field, name) };
}

export class Working {
  /** `textOf` gives the text in a field. */
  constructor(procedure, textOf) {
    this.procedure = procedure;
    const entries = procedure.fields.map((field) => [field.name, entryOf(field, textOf(field))]);
    this.numbers = Object.fromEntries(entries.map(([name, entry]) => [name, entry.value ?? NaN]));
    this.faults = new Map(entries.filter(([, entry]) => entry.fault).map(([name, entry]) => [name, entry.fault]));
    this.scope = new Scope({ fields: this.numbers });
    this.moves = procedure.moves.filter((move) => this.scope.value(move.is_needed));
    this.message = this.#message();
  }

  /** What is to be said of results that are shown but unsure. */
  get warning() {
    const doubt = this.message ? null : this.procedure.doubts.find((each) => this.#isUnsure(each));
    return doubt ? this.scope.value(doubt.sentence) : "";
  }

  /** Independent errors add by their squares. */
  #isUnsure({ settings, readings, most_gain }) {
    const gains = (reading) => Object.entries(settings).map(([name, setting]) => this.#gain(name, setting, reading));
    return readings.some((reading) => Math.hypot(...gains(reading)) > most_gain);
  }

  /** How many times as far as a field's point the reading moves. Of two ways the lesser counts, as one may cross a jump. */
  #gain(name, setting, reading) {
    const value = this.numbers[name];
    const [low, high] = limitsOf(this.fieldNamed(name));
    const nudge = NUDGE * Math.min(Math.abs(value) || Infinity, high - low);
    const gains = [value - nudge, value + nudge].map((nudged) => {
      const scope = new Scope({ fields: { ...this.numbers, [name]: nudged } });
      const shift = (point) => distance(scope.value(point), this.scope.value(point));
      return shift(reading) / shift(setting);
    });
    const known = gains.filter(Number.isFinite);
    return known.length ? Math.min(...known) : 0;
  }

  #message() {
    if (this.faults.size) return [...this.faults.values()].join(" ");
    const refusal = this.procedure.refusals.find((each) => this.scope.value(each.condition));
    if (refusal) return this.scope.value(refusal.sentence);
    const lost = this.procedure.results.find((each) => !each.may_lack && !isKnown(this.scope.value(each.value)));
    return lost ? say("noResult", { name: symbolOf(lost) }) : "";
  }

  /** NaN while there is a message. */
  valueOf(result) {
    return this.message ? NaN : this.scope.value(result.value);
  }

  fieldNamed(name) {
    return this.procedure.fields.find((field) => field.name === name);
  }
}
