// Numbers in sentences and labels. One that is not known is written as a question mark.

import { filled } from "../page.js";
import { clamped } from "../plane.js";
import { isKnown, mapValues } from "../values.js";
import { FIGURES, toDecimals, toFigures, toSexagesimal, withTrueMinus } from "../writing.js";

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

function inProse(write) {
  return (value, ...details) => (isKnown(value) ? withTrueMinus(write(value, ...details)) : "?");
}

export const writtenToFigures = inProse((value, figures = FIGURES) => toFigures(value, figures));
export const writtenAsAngle = inProse(toSexagesimal);

export const written = inProse((value, decimals) =>
  Number.isFinite(decimals) ? toDecimals(value, decimals) : toFigures(value, FIGURES),
);

/** Such as "4.7 k", to stand before a unit. */
export const writtenWithPrefix = inProse((value, figures) => {
  const plain = PREFIXES.indexOf("");
  const thousands = value ? Math.floor(Math.log10(Math.abs(Number(value.toPrecision(figures)))) / 3) : 0;
  const index = clamped(plain + thousands, 0, PREFIXES.length - 1);
  return `${toFigures(value / 1000 ** (index - plain), figures)} ${PREFIXES[index]}`;
});

export function sentence(text, gaps) {
  const asText = (gap) => (typeof gap === "number" ? writtenToFigures(gap) : gap);
  return filled(text, mapValues(gaps, asText));
}

/** The texts that are not empty, with a separator between them. */
export const joined = (separator, texts) => texts.filter(Boolean).join(separator);
