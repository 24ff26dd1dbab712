import { SLICE, type Task } from '@pincer/core';

/** Collects the work of many small steps, so that a task yields once a slice. */
export class Pacer {
  private work = 0;

  *spend(work: number): Task {
    this.work += work;
    if (this.work >= SLICE) yield this.drain();
  }

  /** Hands over the work that has not been yielded yet. */
  drain(): number {
    const done = Math.ceil(this.work);
    this.work = 0;
    return done;
  }

  /** Visits rows in runs of at most a slice. A row costs `perRow`, and `perEntry` an entry. */
  *overRows(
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
      yield* this.spend(workOf(first, end));
      first = end;
    }
  }
}
