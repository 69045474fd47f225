// A clear rule with a hairline along its middle.

import { add, distance, normal, scaled, subtract, unit } from "../plane.js";
import { line, polygon } from "../shapes.js";

const OVERHANG_MM = 14;
const HALF_WIDTH_MM = 5;
const LEAST_HALF_WIDTH_PX = 9; // so that a finger can take it

/** The two of its points that lie farthest apart. */
function endsOf(through) {
  const farthestFrom = (start) => through.reduce((a, b) => (distance(b, start) > distance(a, start) ? b : a));
  const end = farthestFrom(through[0]);
  return [farthestFrom(end), end];
}

export function draw({ through }, pixelMm) {
  const [first, last] = endsOf(through);
  const way = distance(first, last) ? unit(subtract(last, first)) : [1, 0];
  const start = subtract(first, scaled(way, OVERHANG_MM));
  const end = add(last, scaled(way, OVERHANG_MM));
  const aside = scaled(normal(way), Math.max(HALF_WIDTH_MM, LEAST_HALF_WIDTH_PX * pixelMm));
  const corners = [add(start, aside), add(end, aside), subtract(end, aside), subtract(start, aside)];
  return [polygon(corners, { class: "glass" }), line(start, end, { class: "hairline" })];
}

export const grip = ({ through }) => through[0];
export const extent = ({ through }) => through;
