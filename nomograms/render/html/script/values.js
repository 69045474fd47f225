// The values of terms: numbers, and lists of them to any depth. NaN stands for what could not be found.

export function isKnown(value) {
  if (Array.isArray(value)) return value.every(isKnown);
  return typeof value !== "number" || Number.isFinite(value);
}

/** A function of two numbers, made to work on points and lists member by member. */
export function memberwise(combine) {
  return function combined(a, b) {
    if (Array.isArray(a)) return a.map((member, index) => combined(member, Array.isArray(b) ? b[index] : b));
    if (Array.isArray(b)) return b.map((member) => combined(a, member));
    return combine(a, b);
  };
}

/** A function that gives NaN unless all its operands are known. */
export function ofKnown(operation) {
  return (...operands) => (operands.every(isKnown) ? operation(...operands) : NaN);
}

export function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
