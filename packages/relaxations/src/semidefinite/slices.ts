import { type Meter, SLICE, type Task } from '@pincer/core';

/** A kernel's step costs a fraction of a unit, so the work is rounded up as it is yielded. */
export function* spend(meter: Meter, work: number): Task {
  if (meter.add(work)) yield Math.ceil(meter.take());
}

/** Visits rows in runs of at most a slice. A row costs `perRow`, and `perEntry` an entry. */
export function* overRows(
  meter: Meter,
  starts: Int32Array,
  [from, to]: readonly [number, number],
  { perRow, perEntry }: { perRow: number; perEntry: number },
  visit: (from: number, to: number) => void,
): Task {
  const workOf = (first: number, end: number): number =>
    perRow * (end - first) + perEntry * (starts[end] - starts[first]);
  for (let first = from; first < to; ) {
    let end = Math.min(to, first + Math.ceil(SLICE / perRow));
    while (end > first + 1 && workOf(first, end) > SLICE) end = Math.ceil((first + end) / 2);
    visit(first, end);
    yield* spend(meter, workOf(first, end));
    first = end;
  }
}

/** The same, for the rows of a dense matrix, which each cost `perRow`. */
export function* overDenseRows(
  meter: Meter,
  size: number,
  perRow: number,
  visit: (from: number, to: number) => void,
): Task {
  const run = Math.ceil(SLICE / perRow);
  for (let from = 0; from < size; from += run) {
    const to = Math.min(size, from + run);
    visit(from, to);
    if (meter.add(perRow * (to - from))) yield Math.ceil(meter.take());
  }
}
