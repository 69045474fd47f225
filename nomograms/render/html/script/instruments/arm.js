// The cursor of a circular slide rule: a clear arm with a hairline, and a tab beyond the rim to hold it by.

import { add, turned } from "../plane.js";
import { circle, line, polygon } from "../shapes.js";

const HALF_WIDTH_MM = 6;
const OVERHANG_MM = 1.5;
const TAB_MM = 8;
const LEAST_TAB_PIXELS = 26; // so that a finger can hold it when the whole disc is in view
const PIN_MM = 2;

export const isOnTop = true;

/** The place that lies so far to the side of the hairline, and so far out along it. */
function on({ centre, bearing_deg }, asideMm, outMm) {
  return add(centre, turned([asideMm, outMm], -bearing_deg));
}

function strip(values, halfWidthMm, innerMm, outerMm) {
  return [
    on(values, -halfWidthMm, innerMm),
    on(values, halfWidthMm, innerMm),
    on(values, halfWidthMm, outerMm),
    on(values, -halfWidthMm, outerMm),
  ];
}

export function draw(values, pixelMm) {
  const endMm = values.radius_mm + OVERHANG_MM;
  const tabMm = Math.max(TAB_MM, LEAST_TAB_PIXELS * pixelMm);
  const tab = strip(values, Math.max(HALF_WIDTH_MM, tabMm / 2), endMm, endMm + tabMm);
  return [
    polygon(strip(values, HALF_WIDTH_MM, -HALF_WIDTH_MM, endMm), { class: "cursor-glass", "stroke-width": pixelMm }),
    line(values.centre, on(values, 0, endMm), { class: "hairline" }),
    polygon(tab, { class: "cursor-tab", "stroke-width": pixelMm }),
    circle(values.centre, PIN_MM, { class: "cursor-tab", "stroke-width": pixelMm }),
  ];
}

export const grip = (values) => on(values, 0, values.radius_mm + OVERHANG_MM + TAB_MM / 2);
export const extent = (values) => [grip(values)];
