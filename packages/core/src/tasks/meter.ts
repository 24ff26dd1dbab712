import { SLICE } from './task.js';

/** Gathers work until there is enough to yield: `if (meter.add(work)) yield meter.take()`. */
export class Meter {
  /** All the work so far, taken or not. */
  total = 0;
  private taken = 0;

  /** The total at which the next slice is full. */
  get sliceEnd(): number {
    return this.taken + SLICE;
  }

  /** Says whether a slice of work is waiting to be taken. */
  add(work: number): boolean {
    this.total += work;
    return this.total - this.taken >= SLICE;
  }

  take(): number {
    const work = this.total - this.taken;
    this.taken = this.total;
    return work;
  }
}
