// The cursor of a slide rule: a clear sleeve with a hairline, and a tab to hold it by.

import { cornersOf } from "../plane.js";
import { label, line, polygon } from "../shapes.js";

const HALF_WIDTH_MM = 7;
const OVERHANG_MM = 1.5;
const TAB_MM = 6;
const LEAST_TAB_PIXELS = 26; // so that a finger can hold it when the whole rule is in view

const box = (x, halfWidthMm, bottom, top) => cornersOf([x - halfWidthMm, bottom, x + halfWidthMm, top]);

export function draw(values, pixelMm) {
  const [x, y] = values.at;
  const bottom = y - OVERHANG_MM;
  const top = y + values.height_mm + OVERHANG_MM;
  const tabMm = Math.max(TAB_MM, LEAST_TAB_PIXELS * pixelMm);
  const tabBottom = values.has_tab_below ? bottom - tabMm : top;
  const tab = box(x, Math.max(HALF_WIDTH_MM, tabMm / 2), tabBottom, tabBottom + tabMm);
  return [
    polygon(box(x, HALF_WIDTH_MM, bottom, top), { class: "cursor-glass" }),
    line([x, bottom], [x, top], { class: "hairline" }),
    polygon(tab, { class: "cursor-tab" }),
    label([x, tabBottom + tabMm / 2], values.label || "↔", 0.62 * tabMm, { class: "cursor-number" }),
  ];
}

export function grip(values) {
  const [x, y] = values.at;
  return [x, values.has_tab_below ? y - OVERHANG_MM - TAB_MM / 2 : y + values.height_mm + OVERHANG_MM + TAB_MM / 2];
}

export function extent(values) {
  return [values.at, grip(values)];
}
