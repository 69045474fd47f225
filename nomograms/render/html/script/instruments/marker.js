// A ring around a point. It keeps its size on the screen, and leaves the point itself clear.

import { add } from "../plane.js";
import { circle, label } from "../shapes.js";

const RING_PX = 8;
const HANDLE_PX = 11;
const REACH_PX = matchMedia("(pointer: coarse)").matches ? 22 : 15;
const LABEL_PX = 13;

export const isOnTop = true;

export function draw({ at, label: text }, pixelMm, isHandle) {
  const radiusMm = (isHandle ? HANDLE_PX : RING_PX) * pixelMm;
  return [
    isHandle && circle(at, REACH_PX * pixelMm, { class: "reach" }),
    circle(at, radiusMm, { class: isHandle ? "ring handle" : "ring" }),
    circle(at, 1.2 * pixelMm, { class: "dot" }),
    text && label(add(at, [radiusMm, radiusMm + 2 * pixelMm]), text, LABEL_PX * pixelMm),
  ];
}

export const grip = ({ at }) => at;
export const extent = ({ at }) => [at];
