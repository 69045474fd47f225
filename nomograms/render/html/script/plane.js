// Points and vectors are [x, y], in millimetres with y upwards.

export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const norm = (a) => Math.hypot(a[0], a[1]);
export const distance = (a, b) => norm(subtract(a, b));
export const unit = (a) => scaled(a, 1 / norm(a));
export const between = (a, b, share) => add(a, scaled(subtract(b, a), share));
export const clamped = (value, low, high) => Math.min(Math.max(value, low), high);

/** The vector turned left by a right angle. */
export const normal = (a) => [-a[1], a[0]];

export function turned(a, angleDeg) {
  const angle = (angleDeg * Math.PI) / 180;
  return add(scaled(a, Math.cos(angle)), scaled(normal(a), Math.sin(angle)));
}

/** Left, bottom, right and top of some points. */
export function boxAround(points) {
  const xs = points.map((point) => point[0]);
  const ys = points.map((point) => point[1]);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Anticlockwise from the lower left. */
export function cornersOf([left, bottom, right, top]) {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

export function boxesOverlap(a, b) {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}
