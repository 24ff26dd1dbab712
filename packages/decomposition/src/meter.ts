import { SLICE } from '@pincer/core';

/** Gathers work until there is enough to yield: `if (meter.add(work)) yield meter.take()`. */
export class Meter {
  private work = 0;

  add(work: number): boolean {
    this.work += work;
    return this.work >= SLICE;
  }

  take(): number {
    const { work } = this;
    this.work = 0;
    return work;
  }
}
