// Working out terms. claims/instruments/terms.py says what they are.

import { page } from "./page.js";
import { mapValues } from "./values.js";

const operations = {};
const constants = new Map(); // the values of the terms that depend on nothing, such as scales

// These need the scope, or must not have all their operands worked out.
const CONTROLS = {
  field: (scope, name) => (Object.hasOwn(scope.given.fields ?? {}, name) ? scope.given.fields[name] : NaN),
  given: (scope, name) => scope.given[name] ?? NaN,
  before: (scope, term) => (scope.given.before ?? scope).value(term),
  where: (scope, condition, then, otherwise) => scope.value(scope.value(condition) ? then : otherwise),
  each(scope, list, term) {
    const members = scope.value(list);
    return Array.isArray(members) ? members.map((member) => scope.with({ member }).value(term)) : NaN;
  },
};

export function addOperations(named) {
  Object.assign(operations, named);
}

/** The values of all terms for one set of givens: the numbers of the fields, the pointer, and so on. */
export class Scope {
  #known = new Map();

  constructor(given = {}) {
    this.given = given;
  }

  with(more) {
    return new Scope({ ...this.given, ...more });
  }

  /** The value of a constant, of a term's index as {$: index}, or of a list or table of such. */
  value(operand) {
    if (Array.isArray(operand)) return operand.map((member) => this.value(member));
    if (operand === null || typeof operand !== "object") return operand;
    return "$" in operand ? this.#term(operand.$) : mapValues(operand, (member) => this.value(member));
  }

  #term(index) {
    const [name, isConstant, ...operands] = page.terms[index];
    const known = isConstant ? constants : this.#known;
    if (!known.has(index)) known.set(index, this.#apply(name, operands));
    return known.get(index);
  }

  #apply(name, operands) {
    if (Object.hasOwn(CONTROLS, name)) return CONTROLS[name](this, ...operands);
    if (!Object.hasOwn(operations, name)) throw new Error(`There is no operation ${name}.`);
    return operations[name](...this.value(operands));
  }
}
