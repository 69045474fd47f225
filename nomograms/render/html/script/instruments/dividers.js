// A pair of dividers, leaning over so that both points and the span between them stay in sight.

import { add, distance, scaled, subtract } from "../plane.js";
import { circle, group, line, polygon } from "../shapes.js";

const SHORTEST_LEG_MM = 26;
const LEG_PER_SPAN = 0.6;
const NEEDLE_SHARE = 0.22; // of a leg
const HALF_WIDTH_SHARE = 0.028; // of a leg's length, at the hinge
const MOST_HALF_WIDTH_MM = 2;
const CLOSED_MM = 1e-6;
const UPRIGHT = 1e-3; // the sine of the angle within which a span counts as upright

// Across the span: upwards, or to the left of an upright span.
function sideways(start, end) {
  const spanMm = distance(start, end);
  if (spanMm < CLOSED_MM) return [0, 1];
  const [x, y] = scaled(subtract(end, start), 1 / spanMm);
  if (Math.abs(x) < UPRIGHT) return [-1, 0];
  return x > 0 ? [-y, x] : [y, -x];
}

function hingeOf({ start, end, lean }) {
  const spanMm = distance(start, end);
  const legMm = Math.max(SHORTEST_LEG_MM, LEG_PER_SPAN * spanMm);
  const heightMm = Math.sqrt(legMm ** 2 - (spanMm / 2) ** 2);
  return add(scaled(add(start, end), 0.5), scaled(sideways(start, end), lean * heightMm));
}

function leg(hinge, tip, halfWidthMm) {
  const along = subtract(hinge, tip);
  const across = scaled([-along[1], along[0]], halfWidthMm / Math.max(distance(hinge, tip), CLOSED_MM));
  const collar = add(tip, scaled(along, NEEDLE_SHARE));
  const beside = (point, share) => add(point, scaled(across, share));
  return [
    polygon([tip, beside(collar, 0.25), beside(collar, -0.25)], { class: "needle" }),
    polygon([beside(collar, 0.5), beside(hinge, 1), beside(hinge, -1), beside(collar, -0.5)], { class: "leg" }),
  ];
}

export function draw(values, pixelMm) {
  const { start, end } = values;
  const hinge = hingeOf(values);
  const halfWidthMm = Math.min(MOST_HALF_WIDTH_MM, HALF_WIDTH_SHARE * distance(hinge, start));
  const parts = [
    ...leg(hinge, start, halfWidthMm),
    ...leg(hinge, end, halfWidthMm),
    circle(hinge, 1.9 * halfWidthMm, { class: "leg" }),
    circle(hinge, 0.6 * halfWidthMm, { class: "needle" }),
  ];
  return [
    line(start, end, { class: "dividers-span", "stroke-width": 4 * pixelMm }),
    group({ class: values.is_lifted ? "dividers lifted" : "dividers", "stroke-width": 0.8 * pixelMm }, parts),
  ];
}

export function grip(values) {
  return values.end;
}

export function extent(values) {
  return [values.start, values.end];
}
