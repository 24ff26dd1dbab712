import { negate } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';
import { minus, type Point, type Propagator } from '../engine/propagator.js';
import { rankIn } from '../engine/rank.js';

/**
 * Raises lower bounds out of Hall intervals: those with as many items inside as they have values
 * (Puget, "A Fast Algorithm for the Bound Consistency of alldiff Constraints"). A second one, on the
 * negated items, lowers the upper bounds.
 */
export class HallIntervals implements Propagator {
  readonly isCostly = true;
  /** Indices of the items by rising upper bound. */
  private readonly order: number[];
  private readonly lowers: Float64Array;
  private readonly uppers: Float64Array;
  /** The runs of values that a greedy matching has used, and those that are Hall intervals. */
  private readonly runs = { starts: [] as number[], ends: [] as number[] };
  private readonly halls = { starts: [] as number[], ends: [] as number[] };

  private constructor(
    private readonly engine: Engine,
    private readonly items: readonly Shifted[],
    private readonly guard: number,
  ) {
    this.order = items.map((_, i) => i);
    this.lowers = new Float64Array(items.length);
    this.uppers = new Float64Array(items.length);
    const watcher = engine.addPropagator(this);
    watcher.onTrue(guard);
    for (const { integer } of items) {
      watcher.onLower(integer);
      watcher.onUpper(integer);
    }
  }

  static post(engine: Engine, items: readonly Shifted[], guard: number): void {
    const negated = items.map(({ integer, offset }) => ({
      integer: minus(integer),
      offset: -offset,
    }));
    for (const side of [items, negated]) new HallIntervals(engine, side, guard);
  }

  propagate(): boolean {
    const { items, lowers, uppers, order, runs, halls } = this;
    const { domains, meter } = this.engine;
    if (domains.isFalse(this.guard)) return true;
    for (let i = 0; i < items.length; i++) {
      lowers[i] = domains.lower(items[i].integer) + items[i].offset;
      uppers[i] = domains.upper(items[i].integer) + items[i].offset;
    }
    order.sort((left, right) => uppers[left] - uppers[right]);
    meter.add(20 + 16 * items.length);
    runs.starts.length = runs.ends.length = halls.starts.length = halls.ends.length = 0;
    for (let done = 0; done < order.length; done++) {
      const item = order[done];
      const hall = rankIn(halls.starts, lowers[item]) - 1;
      if (hall >= 0 && lowers[item] <= halls.ends[hall]) {
        if (uppers[item] <= halls.ends[hall]) return this.refute(done, hall);
        if (domains.isTrue(this.guard) && !this.push(done, hall)) return false;
      }
      this.match(item);
    }
    return true;
  }

  holds(point: Point): boolean {
    const values = this.items.map(({ integer, offset }) => point.valueOf(integer) + offset);
    return new Set(values).size === values.length || !point.isTrue(this.guard);
  }

  /**
   * Gives the item the first free value from its lower bound on. The items of a run cannot go below
   * it, or they would have. So a run that reaches the greatest upper bound so far is a Hall interval.
   */
  private match(item: number): void {
    const { halls } = this;
    const { starts, ends } = this.runs;
    const lower = this.lowers[item];
    let run = rankIn(starts, lower) - 1;
    if (run >= 0 && lower <= ends[run] + 1) ends[run]++;
    else {
      starts.splice(++run, 0, lower);
      ends.splice(run, 0, lower);
    }
    if (run + 1 < starts.length && starts[run + 1] === ends[run] + 1) {
      starts.splice(run + 1, 1);
      ends.splice(run, 1);
    }
    if (ends[run] < this.uppers[item]) return;
    halls.starts.length = halls.ends.length = rankIn(halls.starts, starts[run] - 1);
    halls.starts.push(starts[run]);
    halls.ends.push(ends[run]);
  }

  private push(done: number, hall: number): boolean {
    const { domains } = this.engine;
    const { integer, offset } = this.items[this.order[done]];
    this.addHall(done, hall);
    domains.reason.addLiteral(this.guard).addAtLeast(integer, this.halls.starts[hall] - offset);
    return domains.setLower(integer, this.halls.ends[hall] + 1 - offset);
  }

  private refute(done: number, hall: number): boolean {
    this.addHall(done + 1, hall);
    return this.engine.domains.setTrue(negate(this.guard));
  }

  /** Adds to the reason those of the first `count` items that lie inside the interval. */
  private addHall(count: number, hall: number): void {
    const { reason } = this.engine.domains;
    const start = this.halls.starts[hall];
    const end = this.halls.ends[hall];
    for (let i = 0; i < count; i++) {
      const item = this.order[i];
      if (this.lowers[item] < start || this.uppers[item] > end) continue;
      const { integer, offset } = this.items[item];
      reason.addAtLeast(integer, start - offset).addAtMost(integer, end - offset);
    }
    this.engine.meter.add(count);
  }
}
