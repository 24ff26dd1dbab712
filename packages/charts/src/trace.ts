import type { RunEvent } from '@pincer/core';

/** Where a run stood from this time on, in the user's terms. */
export interface ProgressPoint {
  readonly seconds: number;
  readonly objective: number | null;
  readonly bound: number | null;
}

const MOST_POINTS = 1000;

/** Collects a run's points for `progressChart`, in bounded memory however long the run is. */
export class ProgressTrace {
  private kept: ProgressPoint[] = [];

  get points(): readonly ProgressPoint[] {
    return this.kept;
  }

  /** Takes any event of a run, or a model's answer. `offset` is added to its time. */
  add(event: RunEvent | ProgressPoint, offset = 0): void {
    const standing = 'result' in event ? event.result : event;
    if (!('objective' in standing)) return;
    const { objective, bound } = standing;
    if (this.kept.length >= MOST_POINTS) this.thin();
    this.kept.push({ seconds: offset + event.seconds, objective, bound });
  }

  /** Drops the points that were soon overtaken, which a chart could hardly show. */
  private thin(): void {
    const { kept } = this;
    const lifeOf = (i: number): number =>
      i === 0 || i === kept.length - 1
        ? Number.MAX_VALUE
        : (kept[i + 1].seconds - kept[i].seconds) / (kept[i + 1].seconds || 1);
    const lasting = [...kept.keys()].sort((a, b) => lifeOf(b) - lifeOf(a));
    const chosen = new Set(lasting.slice(0, MOST_POINTS / 2));
    this.kept = kept.filter((_, i) => chosen.has(i));
  }
}
