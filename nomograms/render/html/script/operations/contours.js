// Reading between contour lines that come in pieces and may stop short of the point.

const NEIGHBOURS = 3; // so many contours give a parabola, which allows for spacing that widens

// The step from a point to the nearest place on a curve, and the step at right angles to that segment.
function stepsTo(curve, [x, y]) {
  let nearest = { lengthMm: Infinity };
  for (let index = 1; index < curve.length; index++) {
    const [startX, startY] = curve[index - 1];
    const alongX = curve[index][0] - startX;
    const alongY = curve[index][1] - startY;
    const share = ((x - startX) * alongX + (y - startY) * alongY) / (alongX ** 2 + alongY ** 2);
    const step = (at) => [startX + at * alongX - x, startY + at * alongY - y];
    const lengthMm = Math.hypot(...step(Math.min(1, Math.max(0, share))));
    if (lengthMm < nearest.lengthMm) nearest = { lengthMm, square: step(share) };
  }
  return nearest;
}

// The value of the contour that would pass through a point. A piece that stops short is carried on straight.
export function readAmongContours(values, curves, at) {
  if (!Array.isArray(at) || at.some(Number.isNaN)) return Number.NaN;
  const pieces = curves.map((curve, index) => ({ value: values[index], ...stepsTo(curve, at) }));
  pieces.sort((first, second) => first.lengthMm - second.lengthMm);
  const isFirstOfItsValue = (piece, index) => pieces.findIndex(({ value }) => value === piece.value) === index;
  const near = pieces.filter(isFirstOfItsValue).slice(0, NEIGHBOURS);
  const [acrossX, acrossY] = near.at(-1).square;
  const offsetsMm = near.map(({ square: [x, y] }) => Math.sign(x * acrossX + y * acrossY) * Math.hypot(x, y));
  // Lagrange's formula at the offset 0.
  const weight = (own) =>
    offsetsMm.reduce(
      (product, other, index) => (index === own ? product : (product * other) / (other - offsetsMm[own])),
      1,
    );
  return near.reduce((sum, { value }, index) => sum + value * weight(index), 0);
}
