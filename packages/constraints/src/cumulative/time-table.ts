import { negate } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';
import type { Point, Propagator } from '../engine/propagator.js';
import {
  assumeAtLeast,
  assumeAtMost,
  fitsAt,
  lowerOf,
  upperOf,
  valueAt,
} from '../scheduling/activity.js';
import { Profile, type Usage } from './profile.js';

/** A task crosses a segment in steps of its own length, unless that would take more than this many. */
const MOST_STEPS = 4;

/**
 * Keeps each task off the segments of the profile that leave it no room. Reasons are pointwise, as in
 * Schutt, Feydy, Stuckey and Wallace, "Explaining the Cumulative Propagator".
 */
export class TimeTable implements Propagator {
  private readonly profile: Profile;
  private limit = 0;

  constructor(
    private readonly engine: Engine,
    private readonly usages: readonly Usage[],
    private readonly capacity: Shifted,
  ) {
    this.profile = new Profile(engine, usages);
    const watcher = engine.addPropagator(this);
    watcher.onUpper(capacity.integer);
    for (const { start, end, demand, active } of usages) {
      watcher.onTrue(active);
      watcher.onLower(end.integer);
      watcher.onUpper(start.integer);
      watcher.onLower(demand.integer);
    }
  }

  propagate(): boolean {
    const { profile, usages } = this;
    const { domains, meter } = this.engine;
    profile.build();
    if (profile.count === 0) return true;
    this.limit = upperOf(domains, this.capacity);
    if (!this.raiseCapacity()) return false;
    const spare = this.limit - profile.heights[profile.peak];
    for (let task = 0; task < usages.length; task++) {
      const { start, end, demand, active } = usages[task];
      const load = lowerOf(domains, demand);
      if (load <= spare || domains.isFalse(active)) continue;
      const isPlaced =
        profile.partStarts.keys[task] === lowerOf(domains, start) &&
        profile.partEnds.keys[task] === upperOf(domains, end);
      if (isPlaced && profile.loads[task] > 0) continue;
      meter.add(6);
      if (!domains.isTrue(active)) {
        if (!this.excludeIfBlocked(task, load)) return false;
      } else if (!this.pushStart(task, load) || !this.pushEnd(task, load)) return false;
    }
    return true;
  }

  holds(point: Point): boolean {
    return fitsAt(point, this.usages, valueAt(point, this.capacity));
  }

  private raiseCapacity(): boolean {
    const { profile, capacity } = this;
    const { domains } = this.engine;
    const { peak, times, heights } = profile;
    const needed = Math.min(heights[peak], this.limit + 1);
    if (needed <= lowerOf(domains, capacity)) return true;
    const middle = times[peak] + Math.floor((times[peak + 1] - times[peak]) / 2);
    profile.explain(peak, middle, middle + 1, needed - 1);
    return domains.setLower(capacity.integer, needed - capacity.offset);
  }

  private blocks(segment: number, task: number, load: number): boolean {
    return this.profile.heights[segment] + load > this.limit && !this.profile.covers(task, segment);
  }

  private pushStart(task: number, load: number): boolean {
    const { domains } = this.engine;
    const { times, count } = this.profile;
    const { start, end, active } = this.usages[task];
    let segment = this.profile.segmentAt(lowerOf(domains, start));
    while (segment < count && times[segment] < lowerOf(domains, end)) {
      const lower = lowerOf(domains, start);
      const last = times[segment + 1];
      if (lower >= last || !this.blocks(segment, task, load)) {
        segment++;
        continue;
      }
      const reach = Math.min(last, lowerOf(domains, end));
      const bound = last - lower <= MOST_STEPS * (reach - lower) ? reach : last;
      this.explainBlock(segment, reach - 1, bound, task, load);
      domains.reason.addLiteral(active);
      assumeAtLeast(domains, end, reach);
      if (!domains.setLower(start.integer, bound - start.offset)) return false;
    }
    return true;
  }

  private pushEnd(task: number, load: number): boolean {
    const { domains } = this.engine;
    const { times, count } = this.profile;
    const { start, end, active } = this.usages[task];
    let segment = Math.min(count - 1, this.profile.segmentAt(upperOf(domains, end) - 1));
    while (segment >= 0 && times[segment + 1] > upperOf(domains, start)) {
      const upper = upperOf(domains, end);
      const first = times[segment];
      if (upper <= first || !this.blocks(segment, task, load)) {
        segment--;
        continue;
      }
      const reach = Math.max(first, upperOf(domains, start));
      const bound = upper - first <= MOST_STEPS * (upper - reach) ? reach : first;
      this.explainBlock(segment, bound, reach + 1, task, load);
      domains.reason.addLiteral(active);
      assumeAtMost(domains, start, reach);
      if (!domains.setUpper(end.integer, bound - end.offset)) return false;
    }
    return true;
  }

  /** An optional task is absent if its compulsory part would not fit. */
  private excludeIfBlocked(task: number, load: number): boolean {
    const { domains } = this.engine;
    const { times, count } = this.profile;
    const { start, end, active } = this.usages[task];
    const from = upperOf(domains, start);
    const to = lowerOf(domains, end);
    for (let s = this.profile.segmentAt(from); from < to && s < count && times[s] < to; s++) {
      if (!this.blocks(s, task, load)) continue;
      const time = Math.max(from, times[s]);
      this.explainBlock(s, time, time + 1, task, load);
      assumeAtMost(domains, start, time);
      assumeAtLeast(domains, end, time + 1);
      return domains.setTrue(negate(active));
    }
    return true;
  }

  private explainBlock(
    segment: number,
    from: number,
    to: number,
    task: number,
    load: number,
  ): void {
    const { domains } = this.engine;
    this.profile.explain(segment, from, to, this.limit - load);
    assumeAtMost(domains, this.capacity, this.limit);
    assumeAtLeast(domains, this.usages[task].demand, load);
  }
}
