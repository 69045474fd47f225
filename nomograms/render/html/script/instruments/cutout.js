// A piece of the sheet, turned and shifted.

import { copyWithin } from "../copies.js";
import { add, boxAround, subtract, turned } from "../plane.js";
import { group, polygon } from "../shapes.js";

export const isHeldAnywhere = true;

function moved({ shift, turn_deg, centre }, point) {
  return add(add(centre, turned(subtract(point, centre), turn_deg)), shift);
}

export function draw({ outline, shift, turn_deg, centre }) {
  const transform = `translate(${shift}) rotate(${turn_deg} ${centre})`;
  const edge = polygon(outline, { class: "edge" });
  return [group({ transform }, [polygon(outline, { fill: "white" }), ...copyWithin(outline), edge])];
}

/** The arrow keys push it at the middle of its upper edge. */
export function grip(values) {
  const [left, , right, top] = boxAround(extent(values));
  return [(left + right) / 2, top];
}

export function extent(values) {
  return values.outline.map((corner) => moved(values, corner));
}
