// Families of straight lines with rising values.

import { interpolated, spans, zeroNear } from "../interpolation.js";
import { cross, subtract, unit } from "../plane.js";
import { ofKnown } from "../values.js";

export const lines = (values, segments) => ({ values, segments });

export const lineFor = ofKnown(({ values, segments }, value) =>
  spans(values, value) ? interpolated(values, segments, value) : NaN,
);

export const readBetween = ofKnown(({ values, segments }, point) => {
  const sideMm = ([start, end]) => cross(unit(subtract(end, start)), subtract(point, start));
  const apartMm = segments.map((segment) => Math.abs(sideMm(segment)));
  const fromBothMm = apartMm.slice(1).map((mm, index) => mm + apartMm[index]);
  const index = fromBothMm.indexOf(Math.min(...fromBothMm));
  return zeroNear((value) => sideMm(interpolated(values, segments, value)), values[index], values[index + 1]);
});
