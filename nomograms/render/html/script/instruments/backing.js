// The card under a slide rule's faces.

import { polygon } from "../shapes.js";

export function draw({ low, high }) {
  return [polygon([low, [high[0], low[1]], high, [low[0], high[1]]], { fill: "#b9b2a2" })];
}

export function extent({ low, high }) {
  return [low, high];
}
