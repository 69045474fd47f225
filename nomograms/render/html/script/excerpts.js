// Clones of just that part of a sheet which lies in a box. A browser takes seconds to copy a whole kit for each piece.

import { boxAround, boxesOverlap, cornersOf } from "./plane.js";
import { svgElement } from "./shapes.js";

const STROKE_MM = 0.5; // a stroke's box leaves out its width
const ids = new Map();
const store = svgElement("svg");
store.setAttribute("display", "none");

function mapped(box, matrix) {
  const corners = cornersOf(box).map(([x, y]) => matrix.transformPoint({ x, y }));
  return boxAround(corners.map(({ x, y }) => [x, y]));
}

/** `outer` leads from the coordinates of the element's parent to those of the box. */
function within(element, box, outer) {
  if (!element.getBBox || element.matches("defs")) return null;
  const own = [...element.transform.baseVal].reduce(
    (all, each) => all.multiply(DOMMatrix.fromMatrix(each.matrix)),
    outer,
  );
  const { x, y, width, height } = element.getBBox();
  if (!boxesOverlap(mapped([x, y, x + width, y + height], own), box)) return null;
  const clone = element.cloneNode(false);
  clone.removeAttribute("id");
  // A label is taken whole, but without the clear text that serves for searching.
  const isLabel = element.lastElementChild?.matches("text");
  const copyOf = (child) => (isLabel ? child.matches("use") && child.cloneNode() : within(child, box, own));
  clone.append(...joined([...element.children].map(copyOf).filter(Boolean)));
  return clone;
}

/** The strokes of one pen become one path, which is drawn much faster. */
function joined(copies) {
  const isStroke = (each) => each.localName === "path" && each.attributes.length === 1;
  if (!copies.length || !copies.every(isStroke)) return copies;
  copies[0].setAttribute("d", copies.map((each) => each.getAttribute("d")).join(""));
  return [copies[0]];
}

/** The id of a group with all that a sheet shows in a box of the desk. `matrix` lays the sheet on the desk. */
export function excerptId(number, matrix, [left, bottom, right, top]) {
  const key = [number, matrix, left, bottom, right, top].join(" ");
  if (!ids.has(key)) {
    const box = [left - STROKE_MM, bottom - STROKE_MM, right + STROKE_MM, top + STROKE_MM];
    const excerpt = within(document.getElementById(`sheet-${number}`), box, new DOMMatrix(matrix)) ?? svgElement("g");
    excerpt.id = `excerpt-${ids.size}`;
    store.append(excerpt);
    if (!store.isConnected) document.body.append(store);
    ids.set(key, excerpt.id);
  }
  return ids.get(key);
}
