// Numbers as people type them. It takes the same forms as the command line.

const UNSIGNED = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)`;
const NUMBER = new RegExp(`^[+-]?${UNSIGNED}(?:[eE][+-]?\\d+)?$`);
const SEXAGESIMAL = new RegExp(`^([+-]?)(?:(${UNSIGNED}) ?°)? ?(?:(${UNSIGNED}) ?')? ?(?:(${UNSIGNED}) ?"?)?$`);
const COLONS = new RegExp(`^([+-]?)(\\d+)[: ](${UNSIGNED})(?:[: ](${UNSIGNED}))?$`);
const ANGLE_UNITS = { gon: 0.9, g: 0.9, deg: 1, rad: 180 / Math.PI };
const PARTS = { "%": 1e-2, "‰": 1e-3 };
const PREFIXES = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, µ: 1e-6, μ: 1e-6, m: 1e-3, k: 1e3, M: 1e6, G: 1e9, T: 1e12 };

function plain(text) {
  return text
    .replace(/[−–]/g, "-")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[º˚]/g, "°")
    .replace(/\s+/g, " ")
    .trim();
}

function decimal(text) {
  return NUMBER.test(text.trim()) ? Number(text.replace(",", ".")) : NaN;
}

/** A decimal, a fraction such as 1/125, or a mixed number such as 1 1/2. */
function number(text) {
  const fraction = /^([+-]?)(?:(\d+) )?([^/⁄ +-]+) ?[/⁄] ?([^/⁄]+)$/.exec(text.trim());
  if (!fraction) return decimal(text);
  const [, sign, whole = "0", above, below] = fraction;
  return (sign === "-" ? -1 : 1) * (Number(whole) + decimal(above) / decimal(below));
}

function sexagesimal(text) {
  const parts = COLONS.exec(text) ?? (/[°'"]/.test(text) ? SEXAGESIMAL.exec(text) : null);
  if (!parts?.slice(2).some(Boolean)) return NaN;
  const [degrees, minutes, seconds] = parts.slice(2).map((part) => decimal(part ?? "0"));
  const overflows = (parts[2] && minutes >= 60) || ((parts[2] || parts[3]) && seconds >= 60);
  return overflows ? NaN : (parts[1] === "-" ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** Each ending that a field's number may have, with its size in the field's unit or the term that converts it. */
function endingsOf(field) {
  const prefixed = Object.entries(field.takes_prefix ? PREFIXES : {}).flatMap(([prefix, size]) => [
    [prefix, size],
    [prefix + field.unit, size],
  ]);
  const general = field.is_angle ? ANGLE_UNITS : field.unit ? {} : PARTS;
  const own = [...Object.entries(field.units), [field.unit, 1], ["", 1]];
  return new Map([...prefixed, ...Object.entries(general), ...own].map(([ending, size]) => [plain(ending), size]));
}

/**
 * The number that a text stands for in a field. It is undefined if the text cannot be read, and NaN if the number
 * lies beyond the table that converts its unit.
 */
export function typedNumber(field, typed, scope) {
  const text = plain(typed);
  const names = Object.keys(field.named);
  const name = names.find((each) => each === text) ?? names.find((each) => each.toLowerCase() === text.toLowerCase());
  if (name !== undefined) return field.named[name];
  if (field.is_angle && Number.isFinite(sexagesimal(text))) return sexagesimal(text);
  for (const [ending, size] of endingsOf(field)) {
    const value = text.endsWith(ending) ? number(text.slice(0, text.length - ending.length)) : NaN;
    if (Number.isFinite(value))
      return typeof size === "number" ? value * size : scope.with({ typed: value }).value(size);
  }
  return undefined;
}
