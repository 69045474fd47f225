// A ring around a point. It keeps its size on the screen, and leaves the point itself clear.

import { circle, group } from "../shapes.js";

const RING_PX = 8;
const HANDLE_PX = 11;
const REACH_PX = matchMedia("(pointer: coarse)").matches ? 22 : 15;

export const isOnTop = true;

export function draw({ at, label, hint }, pixelMm, isHandle, labels) {
  const radiusMm = (isHandle ? HANDLE_PX : RING_PX) * pixelMm;
  return [
    isHandle && circle(at, REACH_PX * pixelMm, { class: "reach" }),
    circle(at, radiusMm, { class: isHandle ? "ring handle" : "ring" }),
    circle(at, 1.2 * pixelMm, { class: "dot" }),
    label && group({}, labels.beside(at, label)),
    hint && group({ class: "hint" }, labels.beside(at, hint, false)),
  ];
}

export const grip = ({ at }) => at;
export const extent = ({ at }) => [at];
