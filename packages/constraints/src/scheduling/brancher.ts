import type { Engine } from '../engine/engine.js';
import type { Brancher } from '../engine/propagator.js';
import { type Activity, lowerOf, upperOf } from './activity.js';

/** It leads the search for this many conflicts, unless there is a solution to follow. */
const LEADING_CONFLICTS = 50;
/** Each decision reads every task, so with more than this it leaves all to the engine. */
const MOST_ACTIVITIES = 10_000;

/**
 * A list schedule: it starts the task that can start first, and of those the most urgent. A task
 * with a choice of machines goes to the one that is free first.
 */
export class EarliestStart implements Brancher {
  private readonly resources: { activities: readonly Activity[]; isMachine: boolean }[] = [];
  private size = 0;

  private constructor(private readonly engine: Engine) {}

  static add(engine: Engine, activities: readonly Activity[], isMachine: boolean): void {
    const { branching } = engine;
    const brancher =
      branching.brancher instanceof EarliestStart ? branching.brancher : new EarliestStart(engine);
    branching.brancher = brancher;
    brancher.resources.push({ activities, isMachine });
    brancher.size += activities.length;
  }

  decide(proposal: number | undefined): number | undefined {
    const { domains, branching, solver } = this.engine;
    const isLeading = !branching.isGuided && solver.conflicts < LEADING_CONFLICTS;
    if (this.size > MOST_ACTIVITIES || (proposal !== undefined && !isLeading)) return undefined;
    const next = this.findNext();
    if (!next) return undefined;
    return domains.isTrue(next.active)
      ? branching.split(next.start.integer, isLeading)
      : next.active;
  }

  private findNext(): Activity | undefined {
    const { domains, meter } = this.engine;
    let chosen: Activity | undefined;
    let earliest = Infinity;
    let mostUrgent = Infinity;
    for (const { activities, isMachine } of this.resources) {
      let freeAt: number | undefined;
      for (const activity of activities) {
        let lower = lowerOf(domains, activity.start);
        if (lower > earliest || domains.isFalse(activity.active)) continue;
        const upper = upperOf(domains, activity.start);
        if (lower === upper) continue;
        if (isMachine && !domains.isTrue(activity.active)) {
          freeAt ??= this.lastEnd(activities);
          // It loses ties, so that a task that was just given a machine is started first.
          lower = Math.max(lower, freeAt) + 0.5;
        }
        if (lower > earliest || (lower === earliest && upper >= mostUrgent)) continue;
        chosen = activity;
        earliest = lower;
        mostUrgent = upper;
      }
    }
    meter.add(this.size);
    return chosen;
  }

  private lastEnd(activities: readonly Activity[]): number {
    const { domains } = this.engine;
    let last = -Infinity;
    for (const { end, active } of activities) {
      if (domains.isTrue(active)) last = Math.max(last, lowerOf(domains, end));
    }
    return last;
  }
}
