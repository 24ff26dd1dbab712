import { SLICE, type Task } from '@pincer/core';

/** Visits the numbers below `count`, yielding once a slice. */
export function* eachIndex(count: number, workEach: number, visit: (index: number) => void): Task {
  const run = Math.ceil(SLICE / workEach);
  for (let from = 0; from < count; from += run) {
    const to = Math.min(count, from + run);
    for (let index = from; index < to; index++) visit(index);
    yield Math.ceil((to - from) * workEach);
  }
}
