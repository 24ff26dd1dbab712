import { type Meter, SLICE, type Task } from '@pincer/core';

/** Visits the indices below `count` in runs of about a slice. Each index costs `work`. */
export function* inSlices(
  meter: Meter,
  count: number,
  work: number,
  visit: (from: number, to: number) => void,
): Task {
  const run = Math.ceil(SLICE / work);
  for (let from = 0; from < count; from += run) {
    const to = Math.min(count, from + run);
    visit(from, to);
    if (meter.add(Math.ceil(work * (to - from)))) yield meter.take();
  }
}
