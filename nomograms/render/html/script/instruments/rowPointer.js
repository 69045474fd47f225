// Where a step looks on a slide rule: the row of numerals is lit and named, and an arrowhead points at its ticks.

import { cornersOf } from "../plane.js";
import { label, line, polygon } from "../shapes.js";

const ROW_MM = 2.9;
const HALF_WIDTH_MM = 28;
const ARROW_PX = 11;
const NAME_PX = 13;
const LETTER_WIDTH = 0.6; // of the type's size, roughly

export const isOnTop = true;

/** A name on a solid ground, which starts at a point. */
function tag([x, y], name, sizeMm) {
  const widthMm = sizeMm * (1 + LETTER_WIDTH * name.length);
  return [
    polygon(cornersOf([x, y - 0.7 * sizeMm, x + widthMm, y + 0.7 * sizeMm]), { class: "dot" }),
    label([x + widthMm / 2, y], name, sizeMm, { class: "row-name" }),
  ];
}

export function draw({ x, row }, pixelMm) {
  const away = Math.sign(row.ticks - row.numerals);
  const sizeMm = ARROW_PX * pixelMm;
  const arrowhead = [
    [x, row.ticks],
    [x - sizeMm / 2, row.ticks + away * sizeMm],
    [x + sizeMm / 2, row.ticks + away * sizeMm],
  ];
  const [left, right] = [x - HALF_WIDTH_MM, x + HALF_WIDTH_MM];
  return [
    line([left, row.numerals], [right, row.numerals], { class: "lit-row", "stroke-width": ROW_MM }),
    line([x, row.ticks], [x, row.numerals + (away * ROW_MM) / 2], { class: "hairline" }),
    polygon(arrowhead, { class: "dot" }),
    ...tag([right, row.numerals], row.name, NAME_PX * pixelMm),
  ];
}

export const extent = ({ x, row }) => [[x, row.ticks]];
