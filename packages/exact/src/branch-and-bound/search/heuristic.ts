import { type Context, SLICE, type Task } from '@pincer/core';

/** With no solution to start from, the heuristic goes first, for so many passes over the formula. */
const HEAD_START_PASSES = 300;
const MOST_HEAD_START = 100 * SLICE;
/** A smaller formula is proved in less time than the heuristic takes to start. */
const LEAST_VARIABLES = 40;
/** Its share of the work is large while a better solution is likely, and then small. */
const EARLY_SHARE = 0.5;
const EARLY_PASSES = 10_000;
const LATE_SHARE = 0.03;

/** Shares the thread between the tree search and a local search that lowers its cutoff. */
export function* withHeuristic(
  context: Context,
  search: Task,
  startHeuristic: () => Task<unknown>,
): Task {
  const { variableCount, literals } = context.formula;
  const needsHeadStart = !context.best && variableCount >= LEAST_VARIABLES;
  let credit = needsHeadStart
    ? Math.min(HEAD_START_PASSES * literals.length, MOST_HEAD_START)
    : -SLICE;
  let spent = 0;
  let heuristic: Task<unknown> | undefined;
  try {
    for (;;) {
      while (credit > 0) {
        heuristic ??= startHeuristic();
        const step = heuristic.next();
        if (step.done) {
          if (step.value instanceof Uint8Array) context.offer(step.value);
          return yield* search;
        }
        if (typeof step.value === 'number') {
          credit -= step.value;
          spent += step.value;
        }
        yield step.value;
      }
      const step = search.next();
      if (step.done) return;
      const share = spent < EARLY_PASSES * literals.length ? EARLY_SHARE : LATE_SHARE;
      if (typeof step.value === 'number') credit += share * step.value;
      yield step.value;
    }
  } finally {
    heuristic?.return(undefined);
    search.return();
  }
}
