// A way that the eye follows, or a curve that it imagines between the drawn ones.

import { path } from "../shapes.js";

const pathsOf = (through) => (Array.isArray(through[0]?.[0]) ? through : [through]);

export function draw({ through, is_curve }) {
  return pathsOf(through).map((points) => path(points, { class: is_curve ? "hairline curve" : "hairline dashed" }));
}

export const extent = ({ through, is_curve }) => (is_curve ? [] : pathsOf(through).flat());
