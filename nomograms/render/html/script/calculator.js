// The chosen procedure and the texts in its fields.

import { arrangeFor, inputs, resultText, showWorking } from "./panel.js";
import { bareUnitOf } from "./typing.js";
import { Working } from "./working.js";
import { toFigures, toSexagesimal } from "./writing.js";

const LONGEST_DECIMAL = 10; // letters; a longer angle is better written in minutes and seconds
const chooser = document.getElementById("procedure");

function textFor(field, value) {
  const name = field.is_choice && Object.keys(field.named).find((each) => field.named[each] === value);
  if (name) return name;
  const text = toFigures(value / bareUnitOf(field));
  const tenthsOfSeconds = value * 36000;
  const isSexagesimal =
    field.is_angle && !field.in_gon && Math.abs(tenthsOfSeconds - Math.round(tenthsOfSeconds)) < 1e-4;
  if (!isSexagesimal || text.length <= LONGEST_DECIMAL) return text;
  return toSexagesimal(value, Math.round(tenthsOfSeconds) % 10 ? 1 : 0);
}

export class Calculator {
  working = null;
  #entered = []; // the names of the fields that the user has set, the latest last
  #units = new Map(); // of the texts in the fields

  /** `onChange` is called with each new working, and with whether its procedure is another. */
  constructor(procedures, onChange) {
    this.procedures = procedures;
    this.onChange = onChange;
    chooser?.addEventListener("change", () => this.#takeOver(procedures[chooser.selectedIndex]));
    for (const [name, input] of inputs) {
      input.addEventListener("input", () => this.#typed(name));
    }
  }

  /** Turn to a procedure. Fields that the user has set keep their texts, unless their unit changes. */
  choose(procedure) {
    for (const field of procedure.fields) {
      const isKept = this.#entered.includes(field.name) && (this.#units.get(field.name) ?? field.unit) === field.unit;
      this.#units.set(field.name, field.unit);
      if (!isKept) inputs.get(field.name).value = textFor(field, field.start);
    }
    const soughtField = this.procedures.flatMap((each) => each.fields).find((each) => each.name === procedure.finds);
    if (soughtField) inputs.get(soughtField.name).value = "";
    if (chooser) chooser.selectedIndex = this.procedures.indexOf(procedure);
    arrangeFor(procedure, soughtField);
    this.#work(procedure);
  }

  /** Put numbers into fields, by their names. */
  setNumbers(numbers) {
    for (const [name, value] of numbers) {
      inputs.get(name).value = textFor(this.working.fieldNamed(name), value);
      this.#noteEntry(name);
    }
    this.#work(this.working.procedure);
  }

  #noteEntry(name) {
    this.#entered = [...this.#entered.filter((each) => each !== name), name];
  }

  /** Turn to another unknown of the same case: what was found becomes given. */
  #takeOver(procedure) {
    const { finds, results } = this.working.procedure;
    const found = results.find((result) => result.name === finds);
    if (found && inputs.has(finds) && this.#entered.length) {
      inputs.get(finds).value = resultText(this.working, found);
      this.#noteEntry(finds);
    }
    this.choose(procedure);
  }

  #typed(name) {
    this.#noteEntry(name);
    const { procedure } = this.working;
    if (name === procedure.finds) this.choose(this.#nextProcedure(name));
    else this.#work(procedure);
  }

  /** Once the sought variable is given, an empty one is sought, or else the one that was set longest ago. */
  #nextProcedure(given) {
    const others = this.procedures.filter((each) => each.finds && each.finds !== given);
    const age = ({ finds }) => (inputs.get(finds).value.trim() ? this.#entered.indexOf(finds) : -Infinity);
    return others.reduce((oldest, each) => (age(each) < age(oldest) ? each : oldest));
  }

  #work(procedure) {
    const isAnother = procedure !== this.working?.procedure;
    this.working = new Working(procedure, (field) => inputs.get(field.name).value);
    showWorking(this.working);
    this.onChange(this.working, isAnother);
  }
}
