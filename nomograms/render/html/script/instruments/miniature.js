// The whole slide rule in small, over a close-up of it. A frame shows which part the close-up has.

import { cornersOf } from "../plane.js";
import { label, line, polygon } from "../shapes.js";

const BODY_MM = 44;
const BAND_MM = 1.7; // the height of each body and of the slide
const OVERHANG_MM = 0.8;
const NUMBER_PX = 11;
const WHOLE_RULE_PX = 1000; // a rule that is drawn shorter than this is in view anyway

export function draw({ at, length_mm, slide_mm, cursors_mm, seen_mm }, pixelMm) {
  if (length_mm / pixelMm < WHOLE_RULE_PX) return [];
  const xOf = (positionMm) => at[0] + ((positionMm - slide_mm / 2) / length_mm - 0.5) * BODY_MM;
  const box = (fromMm, toMm, bottom, top) => cornersOf([xOf(fromMm), bottom, xOf(toMm), top]);
  const band = (index, shiftMm) =>
    box(shiftMm, shiftMm + length_mm, at[1] + index * BAND_MM, at[1] + (index + 1) * BAND_MM);
  const [bottom, top] = [at[1] - OVERHANG_MM, at[1] + 3 * BAND_MM + OVERHANG_MM];
  const cursor = (positionMm, index) => [
    line([xOf(positionMm), bottom], [xOf(positionMm), top], { class: "hairline" }),
    label([xOf(positionMm), top + 2 * pixelMm], index + 1, NUMBER_PX * pixelMm, { "text-anchor": "middle" }),
  ];
  return [
    ...[0, slide_mm, 0].map((shiftMm, index) => polygon(band(index, shiftMm), { class: "miniature" })),
    polygon(box(...seen_mm, bottom, top), { class: "glass" }),
    ...cursors_mm.flatMap(cursor),
  ];
}
