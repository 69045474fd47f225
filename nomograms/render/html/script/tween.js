// A change that takes a moment, so that the eye can follow it.

const DURATION_MS = 500;
const wantsStillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Tween {
  #frame = 0;

  /** Call `apply` with shares that rise to 1, or at once with 1. Any earlier run stops where it is. */
  run(isGradual, apply) {
    cancelAnimationFrame(this.#frame);
    if (!isGradual || wantsStillness.matches) {
      apply(1);
      return;
    }
    const start = performance.now();
    const advance = () => {
      const time = Math.min((performance.now() - start) / DURATION_MS, 1);
      apply(time * time * (3 - 2 * time));
      if (time < 1) this.#frame = requestAnimationFrame(advance);
    };
    advance();
  }
}

/** What lies a share of the way between two values. Whatever is not a number takes the second value at once. */
export function blended(from, to, share) {
  if (share === 1 || from === to) return to;
  if (typeof from === "number" && typeof to === "number") return from + (to - from) * share;
  if (!Array.isArray(from) || !Array.isArray(to) || from.length !== to.length) return to;
  return to.map((member, index) => blended(from[index], member, share));
}
