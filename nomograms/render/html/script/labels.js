// Places for the labels of markers, so that they keep off each other and off the rings.

import { page } from "./page.js";
import { add, boxesOverlap } from "./plane.js";
import { label, shape } from "./shapes.js";

const TEXT_PX = 13;
const LETTER_PX = 8.2; // a generous mean
const PADDING_PX = 5;
const HEIGHT_PX = 20;
const GAPS_PX = [14, 38]; // from the point, along each axis

export class Labels {
  #taken;

  /** `points` are those of all markers. */
  constructor(points, pixelMm) {
    this.pixelMm = pixelMm;
    const reachMm = (GAPS_PX[0] - 1) * pixelMm;
    this.#taken = points.map(([x, y]) => [x - reachMm, y - reachMm, x + reachMm, y + reachMm]);
  }

  /** The shapes of a text on a white ground beside a point. One that is only shown at times keeps no place free. */
  beside(at, text, isLasting = true) {
    const boxes = this.#boxes(at, (LETTER_PX * text.length + 2 * PADDING_PX) * this.pixelMm);
    const box = boxes.find((each) => !this.#taken.some((other) => boxesOverlap(each, other))) ?? boxes[0];
    if (isLasting) this.#taken.push(box);
    const [left, bottom, right, top] = box;
    const ground = { x: left, y: bottom, width: right - left, height: top - bottom, rx: 4 * this.pixelMm };
    const baseline = add([(left + right) / 2, (bottom + top) / 2], [0, -0.36 * TEXT_PX * this.pixelMm]);
    return [
      shape("rect", { ...ground, class: "ground" }),
      label(baseline, text, TEXT_PX * this.pixelMm, { "text-anchor": "middle" }),
    ];
  }

  /** The places towards the middle of the chart come first. */
  #boxes([x, y], widthMm) {
    const inwards = x < (page.view[0] + page.view[2]) / 2 ? 1 : -1;
    const span = (from, way, gapPx, sizeMm) => {
      const near = from + way * gapPx * this.pixelMm;
      return way > 0 ? [near, near + sizeMm] : [near - sizeMm, near];
    };
    return [inwards, -inwards].flatMap((across) =>
      GAPS_PX.flatMap((gapPx) =>
        [1, -1].map((up) => {
          const [left, right] = span(x, across, GAPS_PX[0], widthMm);
          const [bottom, top] = span(y, up, gapPx, HEIGHT_PX * this.pixelMm);
          return [left, bottom, right, top];
        }),
      ),
    );
  }
}
