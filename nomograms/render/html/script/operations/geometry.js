// Points, and lines through two points.

import { between, cross, dot, norm, subtract, unit } from "../plane.js";
import { isKnown, ofKnown } from "../values.js";

export const distance = ofKnown((a, b) => norm(subtract(a, b)));
export const direction = ofKnown(([start, end]) => unit(subtract(end, start)));
export const along = ofKnown((line, point) => dot(direction(line), subtract(point, line[0])));

export const meet = ofKnown(([start, end], [otherStart, otherEnd]) => {
  const other = subtract(otherEnd, otherStart);
  return between(start, end, cross(subtract(otherStart, start), other) / cross(subtract(end, start), other));
});

/** The known points of a list as paths, which break where one is missing or two lie too far apart. */
export function paths(points, widestGapMm) {
  const found = [[]];
  for (const point of points) {
    const last = found.at(-1).at(-1);
    if (!isKnown(point) || (last && distance(last, point) > widestGapMm)) found.push([]);
    if (isKnown(point)) found.at(-1).push(point);
  }
  return found.filter((path) => path.length > 1);
}
