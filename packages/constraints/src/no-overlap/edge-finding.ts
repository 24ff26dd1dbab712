import type { Engine } from '../engine/engine.js';
import type { Point, Propagator } from '../engine/propagator.js';
import {
  type Activity,
  assumeAtLeast,
  assumeAtMost,
  fitsAt,
  lowerOf,
  upperOf,
  watchActivity,
} from '../scheduling/activity.js';
import { Ranking } from '../scheduling/ranking.js';
import type { Throttle } from '../scheduling/throttle.js';

/**
 * Overload checking and edge finding, in quadratic time (Carlier and Pinson, "An Algorithm for
 * Solving the Job-Shop Problem"). A task that cannot fit into a window beside the tasks that lie in
 * it ends after them all, and so starts no sooner than they can be done.
 */
export class EdgeFinding implements Propagator {
  readonly isCostly = true;
  private readonly byStart: Ranking;
  /** The active tasks by earliest start, and by that place their bounds. */
  private count = 0;
  private readonly tasks: Activity[];
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly durations: Float64Array;
  /** The soonest that the window's tasks from this place on can be done, and the first that counts. */
  private readonly completions: Float64Array;
  private readonly criticals: Int32Array;
  private hasInferred = false;

  constructor(
    private readonly engine: Engine,
    private readonly activities: readonly Activity[],
    private readonly throttle: Throttle,
  ) {
    const { length } = activities;
    this.byStart = new Ranking(length);
    this.tasks = [...activities];
    this.starts = new Float64Array(length);
    this.ends = new Float64Array(length);
    this.durations = new Float64Array(length);
    this.completions = new Float64Array(length);
    this.criticals = new Int32Array(length);
    const watcher = engine.addPropagator(this);
    for (const activity of activities) watchActivity(watcher, activity);
  }

  propagate(): boolean {
    if (!this.throttle.isOpen) return true;
    this.hasInferred = false;
    const work = this.readBounds();
    let isConsistent = true;
    for (let k = 0; k < this.count && isConsistent; k++)
      isConsistent = this.tryDeadline(this.ends[k]);
    this.throttle.charge(work + this.count * this.count, this.hasInferred || !isConsistent);
    return isConsistent;
  }

  holds(point: Point): boolean {
    return fitsAt(point, this.activities);
  }

  private readBounds(): number {
    const { activities, byStart } = this;
    const { domains } = this.engine;
    for (let i = 0; i < activities.length; i++)
      byStart.keys[i] = lowerOf(domains, activities[i].start);
    const work = byStart.sort();
    this.count = 0;
    for (const i of byStart.order) {
      const activity = activities[i];
      if (!domains.isTrue(activity.active)) continue;
      this.tasks[this.count] = activity;
      this.starts[this.count] = byStart.keys[i];
      this.ends[this.count] = upperOf(domains, activity.end);
      this.durations[this.count++] = lowerOf(domains, activity.duration);
    }
    return work + 2 * activities.length;
  }

  private tryDeadline(deadline: number): boolean {
    const { starts, ends, durations, completions, criticals, count } = this;
    let load = 0;
    let completion = -Infinity;
    let critical = -1;
    for (let i = count - 1; i >= 0; i--) {
      if (ends[i] <= deadline) {
        load += durations[i];
        if (starts[i] + load > completion) {
          completion = starts[i] + load;
          critical = i;
          if (completion > deadline) return this.refute(i, deadline, completion - 1);
        }
      }
      completions[i] = completion;
      criticals[i] = critical;
    }
    let reach = -Infinity;
    let first = -1;
    for (let i = 0; i < count; i++) {
      if (ends[i] <= deadline) {
        if (starts[i] + load > reach) {
          reach = starts[i] + load;
          first = i;
        }
        load -= durations[i];
      } else if (reach + durations[i] > deadline) {
        if (!this.push(i, first, deadline, reach + durations[i] - 1)) return false;
      } else if (starts[i] + load + durations[i] > deadline) {
        if (!this.push(i, i, deadline, starts[i] + load + durations[i] - 1)) return false;
      }
    }
    return true;
  }

  private refute(first: number, deadline: number, latest: number): boolean {
    this.addWindow(first, first, deadline, latest);
    return this.engine.domains.fail();
  }

  /** With the window's tasks from `first` on, the task cannot be done by `latest`. */
  private push(task: number, first: number, deadline: number, latest: number): boolean {
    const { domains } = this.engine;
    const { start } = this.tasks[task];
    if (this.completions[first] <= lowerOf(domains, start)) return true;
    this.hasInferred = true;
    this.addWindow(first, this.criticals[first], deadline, latest);
    this.addTask(task, this.starts[first]);
    return domains.setLower(start.integer, this.completions[first] - start.offset);
  }

  private addWindow(first: number, critical: number, deadline: number, latest: number): void {
    for (let i = first; i < this.count; i++) {
      if (this.ends[i] > deadline) continue;
      this.addTask(i, this.starts[i < critical ? first : critical]);
      assumeAtMost(this.engine.domains, this.tasks[i].end, latest);
    }
  }

  private addTask(task: number, earliest: number): void {
    const { domains, meter } = this.engine;
    const { start, duration, active } = this.tasks[task];
    domains.reason.addLiteral(active);
    assumeAtLeast(domains, start, earliest);
    assumeAtLeast(domains, duration, this.durations[task]);
    meter.add(3);
  }
}
