// Where a step looks on a slide rule: the row of numerals is lit, and two arrowheads point at the place on its ticks.

import { label, line, polygon } from "../shapes.js";

const ROW_HALF_HEIGHT_MM = 1.45;
const ROW_HALF_WIDTH_MM = 40;
const ARROW_PIXELS = 9;
const NAME_PIXELS = 14;
const NAME_ASIDE_MM = 9; // clear of a cursor in the same place

export const isOnTop = true;

export function draw({ x, row }, pixelMm) {
  const [left, right] = [x - ROW_HALF_WIDTH_MM, x + ROW_HALF_WIDTH_MM];
  const [bottom, top] = [row.numerals - ROW_HALF_HEIGHT_MM, row.numerals + ROW_HALF_HEIGHT_MM];
  const away = Math.sign(row.ticks - row.numerals);
  const sizeMm = ARROW_PIXELS * pixelMm;
  const arrowhead = [
    [x, row.ticks],
    [x - 0.55 * sizeMm, row.ticks + away * sizeMm],
    [x + 0.55 * sizeMm, row.ticks + away * sizeMm],
  ];
  return [
    line([left, row.numerals], [right, row.numerals], { class: "lit-row", "stroke-width": top - bottom }),
    line([x, row.ticks], [x, away > 0 ? bottom : top], { class: "hairline" }),
    polygon(arrowhead, { class: "dot" }),
    label([x + NAME_ASIDE_MM, row.above + 0.5 * NAME_PIXELS * pixelMm], row.name, NAME_PIXELS * pixelMm),
  ];
}

export const extent = ({ x, row }) => [[x, row.ticks]];
