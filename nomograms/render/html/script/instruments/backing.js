// The card under a slide rule's faces.

import { cornersOf } from "../plane.js";
import { polygon } from "../shapes.js";

export function draw({ low, high }) {
  return [polygon(cornersOf([...low, ...high]), { fill: "#b9b2a2" })];
}

export function extent({ low, high }) {
  return [low, high];
}
