// Which part of the desk is seen, and how large. The desk's coordinates are millimetres, with y upwards.

import { page } from "./page.js";
import { add, between, boxAround, clamped, cornersOf, scaled, subtract } from "./plane.js";
import { Tween } from "./tween.js";

const CSS_PX_PER_MM = 96 / 25.4;
const MOST_PX_PER_MM = 80;
const MOST_FITTED_PX_PER_MM = 8; // so that a small thing is seen with its surroundings
const SMALLEST_SHARE = 0.5; // of the size at which the whole desk fits
const MARGIN_PX = 14;

export class View {
  #centre = [0, 0];
  #pxPerMm = 1;
  #fitted = null; // the box that is kept in view while the window changes, until the user moves the view
  #tween = new Tween();
  #size = [1, 1];

  /** `layer` is the SVG group of the instruments. `onZoom` is called when a pixel's size has changed. */
  constructor(stage, layer, onZoom) {
    this.stage = stage;
    this.layer = layer;
    this.onZoom = onZoom;
    this.#measure();
    new ResizeObserver(() => {
      if (!this.#measure()) return;
      if (this.#fitted) this.fit(this.#fitted);
      else this.#set(this.#centre, this.#pxPerMm);
    }).observe(stage);
  }

  get pixelMm() {
    return 1 / this.#pxPerMm;
  }

  /** The point of the desk under a pointer. */
  pointAt({ clientX, clientY }) {
    const { left, top, width, height } = this.stage.getBoundingClientRect();
    return add(this.#centre, scaled([clientX - left - width / 2, top + height / 2 - clientY], this.pixelMm));
  }

  fit(box, isGradual = false) {
    this.#glide(middleOf(box), Math.min(this.#pxPerMmFor(box), MOST_FITTED_PX_PER_MM), isGradual);
    this.#fitted = box;
  }

  /** Move no further than is needed to show some points. */
  reveal(points, isGradual = false) {
    if (!points.length) return;
    const box = boxAround(points);
    const pxPerMm = Math.min(this.#pxPerMm, this.#pxPerMmFor(box));
    const half = this.#size.map((px) => (px / 2 - MARGIN_PX) / pxPerMm);
    const centre = this.#centre.map((mm, axis) => clamped(mm, box[axis + 2] - half[axis], box[axis] + half[axis]));
    if (pxPerMm === this.#pxPerMm && String(centre) === String(this.#centre)) return;
    this.#glide(centre, pxPerMm, isGradual);
    this.#fitted = null;
  }

  /** Zoom about a point of the desk, and then shift the desk by a vector. */
  move({ factor = 1, about = this.#centre, shift = [0, 0] }) {
    const pxPerMm = clamped(this.#pxPerMm * factor, SMALLEST_SHARE * this.#pxPerMmFor(page.desk), MOST_PX_PER_MM);
    const centre = between(about, subtract(this.#centre, shift), this.#pxPerMm / pxPerMm);
    const overDesk = centre.map((mm, axis) => clamped(mm, page.desk[axis], page.desk[axis + 2]));
    this.#glide(overDesk, pxPerMm, false);
    this.#fitted = null;
  }

  /** Whether the stage has a new size. */
  #measure() {
    const { width, height } = this.stage.getBoundingClientRect();
    const isNew = String([width, height]) !== String(this.#size) && Math.min(width, height) > 2 * MARGIN_PX;
    if (isNew) this.#size = [width, height];
    return isNew;
  }

  #pxPerMmFor(box) {
    const [low, , high] = cornersOf(box);
    return Math.min(...subtract(high, low).map((mm, axis) => Math.max(this.#size[axis] - 2 * MARGIN_PX, 1) / mm));
  }

  #glide(centre, pxPerMm, isGradual) {
    const [start, startPxPerMm] = [this.#centre, this.#pxPerMm];
    this.#tween.run(isGradual, (share) => {
      this.#set(between(start, centre, share), share < 1 ? startPxPerMm * (pxPerMm / startPxPerMm) ** share : pxPerMm);
    });
  }

  #set(centre, pxPerMm) {
    const isZoomed = pxPerMm !== this.#pxPerMm;
    this.#centre = centre;
    this.#pxPerMm = pxPerMm;
    const x = this.#size[0] / 2 - centre[0] * pxPerMm;
    const y = this.#size[1] / 2 + centre[1] * pxPerMm;
    this.layer.setAttribute("transform", `matrix(${pxPerMm} 0 0 ${-pxPerMm} ${x} ${y})`);
    this.stage.querySelectorAll(".page").forEach((element, index) => {
      const [across, , , up, left, top] = page.matrices[index];
      const sizes = scaled([across, -up], pxPerMm / CSS_PX_PER_MM);
      element.style.transform = `matrix(${sizes[0]}, 0, 0, ${sizes[1]}, ${x + left * pxPerMm}, ${y - top * pxPerMm})`;
    });
    if (isZoomed) this.onZoom();
  }
}

function middleOf([left, bottom, right, top]) {
  return [(left + right) / 2, (bottom + top) / 2];
}
