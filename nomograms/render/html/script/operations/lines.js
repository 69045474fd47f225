// Families of straight lines with rising values.

import { interpolated, spans } from "../interpolation.js";
import { ofKnown } from "../values.js";

export const lines = (values, segments) => ({ values, segments });

export const lineFor = ofKnown(({ values, segments }, value) =>
  spans(values, value) ? interpolated(values, segments, value) : NaN,
);
