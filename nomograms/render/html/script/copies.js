// Copies of parts of the sheets. They refer to the verified SVG, and draw nothing of their own.

import { page } from "./page.js";
import { boxAround, boxesOverlap, cornersOf } from "./plane.js";
import { group, polygon, shape } from "./shapes.js";

const clipIds = new Map();

function clipped(outline, shapes) {
  const key = outline.join(" ");
  if (!clipIds.has(key)) clipIds.set(key, `clip-${clipIds.size}`);
  const id = clipIds.get(key);
  return [shape("clipPath", { id }, [polygon(outline)]), group({ "clip-path": `url(#${id})` }, shapes)];
}

/** What one page shows of a chart: all of it, or a tile. */
export function copyOfWindow({ number, box, matrix }) {
  const whole = shape("use", { href: `#sheet-${number}`, transform: `matrix(${matrix})` });
  return group({ "pointer-events": "none" }, clipped(cornersOf(box), [whole]));
}

/** The shapes that show what lies within an outline, where it lies. */
export function copyWithin(outline) {
  const windows = page.windows.filter((each) => boxesOverlap(each.box, boxAround(outline)));
  return clipped(outline, windows.map(copyOfWindow));
}
