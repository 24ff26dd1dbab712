const STEPS_PER_YIELD = 4096;

/** Tells a long loop when to yield. */
export function isPause(step: number): boolean {
  return step % STEPS_PER_YIELD === STEPS_PER_YIELD - 1;
}
