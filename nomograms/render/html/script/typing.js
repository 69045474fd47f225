// Numbers as people type them. It takes the same forms as the command line.

const UNSIGNED = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)`;
const NUMBER = new RegExp(`^[+-]?${UNSIGNED}(?:[eE][+-]?\\d+)?$`);
const SEXAGESIMAL = new RegExp(`^([+-]?)(?:(${UNSIGNED}) ?°)? ?(?:(${UNSIGNED}) ?')? ?(?:(${UNSIGNED}) ?"?)?$`);
const COLONS = new RegExp(`^([+-]?)(\\d+)[: ](${UNSIGNED})(?:[: ](${UNSIGNED}))?$`);
const DASHES = new RegExp(`^([+-]?)(\\d{1,3})-(\\d\\d?)-(${UNSIGNED})$`);
const CENTESIMAL = new RegExp(`^([+-]?)(\\d+) ?g ?(\\d\\d?) ?c(?: ?(${UNSIGNED}) ?cc)?$`);
const GROUPED = /^[+-]?\d{1,3}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const DEGREES_PER_GON = 0.9;
const ANGLE_UNITS = { gon: DEGREES_PER_GON, g: DEGREES_PER_GON, deg: 1, rad: 180 / Math.PI };
const LONGEST_TEXT = 100;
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

/** Without separators of thousands. A lone point or comma is always the decimal mark. */
function ungrouped(text) {
  const mark = GROUPED.exec(text)?.[1];
  const isDecimalMark = ".,".includes(mark) && text.match(/[.,]/g).length === 1;
  return mark && !isDecimalMark ? text.replaceAll(mark, "") : text;
}

function decimal(text) {
  const digits = ungrouped(text.trim());
  return NUMBER.test(digits) ? Number(digits.replace(",", ".")) : NaN;
}

/** A decimal, a fraction such as 1/125, or a mixed number such as 1 1/2. */
function number(text) {
  const fraction = /^([+-]?)(?:(\d+) )?([^/⁄ +-]+) ?[/⁄] ?([^/⁄]+)$/.exec(text.trim());
  if (!fraction) return decimal(text);
  const [, sign, whole = "0", above, below] = fraction;
  return (sign === "-" ? -1 : 1) * (Number(whole) + decimal(above) / decimal(below));
}

function sexagesimal(text) {
  const parts = COLONS.exec(text) ?? DASHES.exec(text) ?? (/[°'"]/.test(text) ? SEXAGESIMAL.exec(text) : null);
  if (!parts?.slice(2).some(Boolean)) return NaN;
  const [degrees, minutes, seconds] = parts.slice(2).map((part) => decimal(part ?? "0"));
  const overflows = (parts[2] && minutes >= 60) || ((parts[2] || parts[3]) && seconds >= 60);
  return overflows ? NaN : (parts[1] === "-" ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

function centesimal(text) {
  const [, sign, gon, minutes, seconds = "0"] = CENTESIMAL.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(gon) + Number(minutes) / 100 + decimal(seconds) / 1e4) * DEGREES_PER_GON;
}

/** What a 1 that is typed without a unit stands for. */
export const bareUnitOf = (field) => (field.in_gon ? DEGREES_PER_GON : 1);

/** Each ending that a field's number may have, with its size in the field's unit or the term that converts it. */
function endingsOf(field) {
  const prefixed = Object.entries(field.takes_prefix ? PREFIXES : {}).flatMap(([prefix, size]) => [
    [prefix, size],
    [prefix + field.unit, size],
  ]);
  const general = field.is_angle ? ANGLE_UNITS : field.unit ? {} : PARTS;
  const own = [...Object.entries(field.units), [field.unit, bareUnitOf(field)], ["", bareUnitOf(field)]];
  return new Map([...prefixed, ...Object.entries(general), ...own].map(([ending, size]) => [plain(ending), size]));
}

/** An angle that ends in N or S. */
function latitude(field, text, scope) {
  const degrees = typedNumber(field, text.slice(0, -1), scope);
  return degrees !== undefined && text.endsWith("S") ? -Math.abs(degrees) : degrees;
}

/**
 * The number that a text stands for in a field. It is undefined if the text cannot be read, and NaN if the number
 * lies beyond the table that converts its unit.
 */
export function typedNumber(field, typed, scope) {
  if (typed.length > LONGEST_TEXT) return undefined;
  const text = plain(typed);
  const names = Object.keys(field.named);
  const name = names.find((each) => each === text) ?? names.find((each) => each.toLowerCase() === text.toLowerCase());
  if (name !== undefined) return field.named[name];
  if (field.is_angle && /\d.*[NS]$/.test(text)) return latitude(field, text, scope);
  const degrees = field.is_angle ? [sexagesimal(text), centesimal(text)].find(Number.isFinite) : undefined;
  if (degrees !== undefined) return degrees;
  for (const [ending, size] of endingsOf(field)) {
    const value = text.endsWith(ending) ? number(text.slice(0, text.length - ending.length)) : NaN;
    if (Number.isFinite(value))
      return typeof size === "number" ? value * size : scope.with({ typed: value }).value(size);
  }
  return undefined;
}
