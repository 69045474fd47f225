// Numbers as text, with the sheet's decimal mark.

import { page } from "./page.js";
import { clamped } from "./plane.js";

export const FIGURES = 5; // unless something else is asked for
const ALL_FIGURES = 12; // further ones are rounding noise
const PLAIN_FROM = 1e-5; // outside these sizes a number gets an exponent
const PLAIN_BELOW = 1e9;

const marked = (digits) => digits.replace(".", page.decimalMark);
const needsExponent = (value) => value !== 0 && (Math.abs(value) < PLAIN_FROM || Math.abs(value) >= PLAIN_BELOW);

/** For prose. A field keeps the hyphen, so that its number can be copied into other programs. */
export const withTrueMinus = (text) => text.replaceAll("-", "−");

/** With at most so many significant figures, and no zeros at the end. */
export function toFigures(value, figures = ALL_FIGURES) {
  const rounded = Number(value.toPrecision(figures));
  return marked(needsExponent(rounded) ? rounded.toExponential().replace("+", "") : String(rounded));
}

/** With so many decimals. A negative count rounds to tens, hundreds and so on. */
export function toDecimals(value, decimals) {
  const rounded = Math.round(value * 10 ** decimals) / 10 ** decimals + 0; // the sum turns −0 into 0
  if (!needsExponent(rounded)) return marked(rounded.toFixed(clamped(decimals, 0, ALL_FIGURES + FIGURES)));
  const afterMark = clamped(Math.floor(Math.log10(Math.abs(rounded))) + decimals, 0, ALL_FIGURES);
  return marked(rounded.toExponential(afterMark).replace("+", ""));
}

/** Such as 79°29′04″. The decimals are those of the seconds; with −1 or fewer it ends at the minutes. */
export function toSexagesimal(degrees, decimals = 0) {
  const step = decimals < 0 ? 60 : 10 ** -decimals;
  const steps = Math.round((Math.abs(degrees) * 3600) / step);
  const perMinute = Math.round(60 / step);
  const minutes = Math.floor(steps / perMinute);
  const start = `${degrees < 0 && steps ? "-" : ""}${Math.floor(minutes / 60)}°${String(minutes % 60).padStart(2, "0")}′`;
  if (decimals < 0) return start;
  const seconds = ((steps % perMinute) * step).toFixed(decimals);
  return `${start}${marked(seconds.padStart(decimals ? decimals + 3 : 2, "0"))}″`;
}
