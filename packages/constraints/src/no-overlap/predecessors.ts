import type { Engine } from '../engine/engine.js';
import type { Point, Propagator } from '../engine/propagator.js';
import { type Activity, assumeAtLeast, fitsAt, lowerOf, valueAt } from '../scheduling/activity.js';
import { Ranking } from '../scheduling/ranking.js';
import type { Throttle } from '../scheduling/throttle.js';

/**
 * A task starts no sooner than all that precede it on its machine can be done. The pairs' literals
 * hold the detectable precedences of Vilím, "Global Constraints in Scheduling", and the decided ones.
 */
export class Predecessors implements Propagator {
  readonly isCostly = true;
  private readonly byStart: Ranking;
  private readonly durations: Float64Array;

  /** `precedes[i·n + j]` implies that task j ends before task i starts. */
  constructor(
    private readonly engine: Engine,
    private readonly activities: readonly Activity[],
    private readonly precedes: Int32Array,
    private readonly throttle: Throttle,
  ) {
    this.byStart = new Ranking(activities.length);
    this.durations = new Float64Array(activities.length);
    const watcher = engine.addPropagator(this);
    for (const { start } of activities) watcher.onLower(start.integer);
    for (const literal of precedes)
      if (engine.domains.trail.values[literal] === 0) watcher.onTrue(literal);
  }

  propagate(): boolean {
    if (!this.throttle.isOpen) return true;
    const { activities, byStart, durations, precedes } = this;
    const { domains } = this.engine;
    const { values } = domains.trail;
    const { length } = activities;
    const { keys, order } = byStart;
    for (let i = 0; i < length; i++) {
      keys[i] = lowerOf(domains, activities[i].start);
      durations[i] = domains.isTrue(activities[i].active)
        ? lowerOf(domains, activities[i].duration)
        : 0;
    }
    const work = byStart.sort() + 2 * length + ((length * length) >> 1);
    let hasInferred = false;
    for (let task = 0; task < length; task++) {
      let load = 0;
      let completion = keys[task];
      let first = -1;
      for (let place = length - 1; place >= 0; place--) {
        const other = order[place];
        if (values[precedes[task * length + other]] <= 0 || durations[other] === 0) continue;
        load += durations[other];
        if (keys[other] + load <= completion) continue;
        completion = keys[other] + load;
        first = place;
      }
      if (first < 0) continue;
      hasInferred = true;
      if (!this.push(task, first, completion)) return false;
    }
    this.throttle.charge(work, hasInferred);
    return true;
  }

  holds(point: Point): boolean {
    const { activities, precedes } = this;
    const keepsOrder = (literal: number, index: number): boolean => {
      const { start } = activities[Math.floor(index / activities.length)];
      const { end } = activities[index % activities.length];
      return !point.isTrue(literal) || valueAt(point, end) <= valueAt(point, start);
    };
    return fitsAt(point, activities) && precedes.every(keepsOrder);
  }

  private push(task: number, first: number, completion: number): boolean {
    const { activities, durations, precedes } = this;
    const { domains, meter } = this.engine;
    const { keys, order } = this.byStart;
    for (let place = first; place < order.length; place++) {
      const other = order[place];
      const literal = precedes[task * order.length + other];
      if (!domains.isTrue(literal) || durations[other] === 0) continue;
      domains.reason.addLiteral(literal).addLiteral(activities[other].active);
      assumeAtLeast(domains, activities[other].start, keys[order[first]]);
      assumeAtLeast(domains, activities[other].duration, durations[other]);
    }
    meter.add(2 * order.length);
    const { integer, offset } = activities[task].start;
    return domains.setLower(integer, completion - offset);
  }
}
