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

function throughWindow({ box, matrix }, id) {
  const copy = shape("use", { href: `#${id}`, transform: `matrix(${matrix})` });
  return group({ "pointer-events": "none" }, clipped(cornersOf(box), [copy]));
}

/** What one page shows of a chart: all of it, or a tile. */
export function copyOfWindow(window) {
  return throughWindow(window, `sheet-${window.number}`);
}

/** The shapes that show what lies within an outline, where it lies. */
export function copyWithin(outline) {
  const box = boxAround(outline);
  const windows = page.windows.filter((each) => boxesOverlap(each.box, box));
  const copies = windows.map((each) => throughWindow(each, excerptId(each.number, each.matrix, box)));
  return clipped(outline, copies);
}
