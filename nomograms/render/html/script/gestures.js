// Mouse, fingers and keys on the stage: they drag a handle, or else shift and zoom the view.

import { Drag } from "./dragging.js";
import { distance, scaled, subtract } from "./plane.js";

export const ZOOM_STEP = 1.5;
const WHEEL_PX_PER_DOUBLING = 350;
const PINCH_PX_PER_DOUBLING = 70; // a touchpad reports a pinch as a slow wheel with the control key
const WHEEL_LINE_PX = 30;
const PUSH_PX = 2; // of a handle by an arrow key
const PAN_PX = 40;
const SHIFT_FACTOR = 10;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const onScreen = (event) => [event.clientX, event.clientY];

/** The middle of one or two fingers, and how far apart they are. */
function graspOf(pointers) {
  const [first, second = first] = pointers.values();
  const middle = { clientX: (first.clientX + second.clientX) / 2, clientY: (first.clientY + second.clientY) / 2 };
  return { middle, spreadPx: distance(onScreen(first), onScreen(second)) };
}

/** `calculator` has the present working, and takes new numbers for its fields. */
export function followPointers(stage, view, overlay, calculator) {
  const pointers = new Map();
  let held = null;

  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    const handle = pointers.size === 1 && overlay.handleAt(event.target);
    const start = view.pointAt(event);
    held = handle ? { drag: new Drag(calculator.working, handle, start), start } : null;
  });

  stage.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = graspOf(pointers);
    pointers.set(event.pointerId, event);
    if (held) {
      calculator.setNumbers(held.drag.numbersAfter(subtract(view.pointAt(event), held.start)));
      return;
    }
    const now = graspOf(pointers);
    const about = view.pointAt(before.middle);
    const factor = before.spreadPx && now.spreadPx ? now.spreadPx / before.spreadPx : 1;
    view.move({ factor, about });
    view.move({ shift: subtract(view.pointAt(now.middle), about) });
  });

  stage.addEventListener("lostpointercapture", (event) => {
    if (event.target !== stage) return;
    pointers.delete(event.pointerId);
    held = null;
  });
}

export function followWheel(stage, view) {
  const zoom = (event) => {
    event.preventDefault();
    const turnPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX);
    const isPinch = event.ctrlKey && Math.abs(turnPx) < PINCH_PX_PER_DOUBLING;
    const doublings = -turnPx / (isPinch ? PINCH_PX_PER_DOUBLING : WHEEL_PX_PER_DOUBLING);
    view.move({ factor: 2 ** doublings, about: view.pointAt(event) });
  };
  stage.addEventListener("wheel", zoom, { passive: false });
}

export function followArrowKeys(stage, view, overlay, calculator) {
  const keepInView = (target) => {
    const handle = overlay.handleAt(target);
    if (handle && !handle.kind.isHeldAnywhere) view.reveal([handle.kind.grip(handle.values)]);
  };

  stage.addEventListener("keydown", (event) => {
    const way = ARROWS[event.key];
    if (!way || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const handle = overlay.handleAt(event.target);
    const stepMm = view.pixelMm * (event.shiftKey ? SHIFT_FACTOR : 1);
    if (handle) calculator.setNumbers(new Drag(calculator.working, handle).numbersAfterPush(way, PUSH_PX * stepMm));
    else view.move({ shift: scaled(way, -PAN_PX * stepMm) });
    keepInView(event.target);
  });

  stage.addEventListener("keyup", (event) => {
    if (event.key === "Tab") keepInView(event.target);
  });
}
