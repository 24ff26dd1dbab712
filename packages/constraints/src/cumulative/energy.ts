import type { Engine, Shifted } from '../engine/engine.js';
import type { Point, Propagator } from '../engine/propagator.js';
import {
  assumeAtLeast,
  assumeAtMost,
  fitsAt,
  lowerOf,
  upperOf,
  valueAt,
  watchActivity,
} from '../scheduling/activity.js';
import { Ranking } from '../scheduling/ranking.js';
import type { Throttle } from '../scheduling/throttle.js';
import type { Usage } from './profile.js';

/** Overload checking: the tasks inside a window take no more energy than capacity times its length. */
export class EnergyOverload implements Propagator {
  readonly isCostly = true;
  private readonly byStart: Ranking;
  private readonly ends: Float64Array;
  private readonly energies: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly usages: readonly Usage[],
    private readonly capacity: Shifted,
    private readonly throttle: Throttle,
  ) {
    this.byStart = new Ranking(usages.length);
    this.ends = new Float64Array(usages.length);
    this.energies = new Float64Array(usages.length);
    const watcher = engine.addPropagator(this);
    watcher.onUpper(capacity.integer);
    for (const usage of usages) watchActivity(watcher, usage);
  }

  propagate(): boolean {
    if (!this.throttle.isOpen) return true;
    const { usages, ends, energies } = this;
    const { domains } = this.engine;
    const { keys: starts, order } = this.byStart;
    let total = 0;
    for (const [i, { start, end, duration, demand, active }] of usages.entries()) {
      starts[i] = lowerOf(domains, start);
      ends[i] = upperOf(domains, end);
      energies[i] = domains.isTrue(active)
        ? lowerOf(domains, duration) * lowerOf(domains, demand)
        : 0;
      total += energies[i];
    }
    const work = this.byStart.sort() + 4 * usages.length + ((usages.length * usages.length) >> 1);
    const limit = upperOf(domains, this.capacity);
    // Energies are exact below 2^53, and a window's room is exact wherever it is less than theirs.
    for (let k = 0; k < usages.length && total <= Number.MAX_SAFE_INTEGER; k++) {
      const deadline = ends[k];
      let energy = 0;
      for (let place = order.length - 1; place >= 0; place--) {
        const task = order[place];
        if (ends[task] > deadline || energies[task] === 0) continue;
        energy += energies[task];
        if (energy <= limit * (deadline - starts[task])) continue;
        this.throttle.charge(work, true);
        return this.refute(place, deadline, limit);
      }
    }
    this.throttle.charge(work, false);
    return true;
  }

  holds(point: Point): boolean {
    return fitsAt(point, this.usages, valueAt(point, this.capacity));
  }

  private refute(first: number, deadline: number, limit: number): boolean {
    const { domains } = this.engine;
    const { keys: starts, order } = this.byStart;
    for (const task of order.subarray(first)) {
      if (this.ends[task] > deadline || this.energies[task] === 0) continue;
      const { start, end, duration, demand, active } = this.usages[task];
      domains.reason.addLiteral(active);
      assumeAtLeast(domains, start, starts[order[first]]);
      assumeAtMost(domains, end, deadline);
      for (const size of [duration, demand]) assumeAtLeast(domains, size, lowerOf(domains, size));
    }
    assumeAtMost(domains, this.capacity, limit);
    return domains.fail();
  }
}
