// Copies of parts of the sheets. They are taken from the verified SVG, and draw nothing of their own.

import { excerptId } from "./excerpts.js";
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

/** What one page shows of a chart: all of it, or a tile. `wanted` is a box of the desk beyond which nothing is needed. */
export function copyOfWindow({ number, box, matrix }, wanted = box) {
  const shared = box.map((edge, index) => (index < 2 ? Math.max : Math.min)(edge, wanted[index]));
  const copy = shape("use", { href: `#${excerptId(number, matrix, shared)}`, transform: `matrix(${matrix})` });
  return group({ "pointer-events": "none" }, clipped(cornersOf(box), [copy]));
}

/** The shapes that show what lies within an outline, where it lies. */
export function copyWithin(outline) {
  const box = boxAround(outline);
  const windows = page.windows.filter((each) => boxesOverlap(each.box, box));
  const copies = windows.map((each) => copyOfWindow(each, box));
  return clipped(outline, copies);
}
