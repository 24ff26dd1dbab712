import type { Engine } from '../engine/engine.js';
import type { Brancher } from '../engine/propagator.js';
import { type Activity, lowerOf, upperOf } from './activity.js';

/** It leads the search for this many conflicts, unless there is a solution to follow. */
const LEADING_CONFLICTS = 50;
/** Each decision reads every task, so with more than this it leaves all to the engine. */
const MOST_ACTIVITIES = 5000;

/** Starts the task that can start first, and of those the most urgent: a list schedule. */
export class EarliestStart implements Brancher {
  private readonly activities: Activity[] = [];
  private readonly known = new Set<number>();

  private constructor(private readonly engine: Engine) {}

  static add(engine: Engine, activities: readonly Activity[]): void {
    const { branching } = engine;
    const brancher =
      branching.brancher instanceof EarliestStart ? branching.brancher : new EarliestStart(engine);
    branching.brancher = brancher;
    for (const activity of activities) {
      if (brancher.known.has(activity.start.integer)) continue;
      brancher.known.add(activity.start.integer);
      brancher.activities.push(activity);
    }
  }

  decide(proposal: number | undefined): number | undefined {
    const { domains, branching, solver, meter, ranges } = this.engine;
    if (this.activities.length > MOST_ACTIVITIES) return undefined;
    // The model's own Booleans, such as the choice of a machine, come first.
    const isLeading = !branching.isGuided && solver.conflicts < LEADING_CONFLICTS;
    if (proposal !== undefined && (!isLeading || proposal < 2 * ranges.length)) return undefined;
    let chosen: Activity | undefined;
    let earliest = Infinity;
    let mostUrgent = Infinity;
    for (const activity of this.activities) {
      const lower = lowerOf(domains, activity.start);
      if (lower > earliest) continue;
      const upper = upperOf(domains, activity.start);
      if (lower === upper || (lower === earliest && upper >= mostUrgent)) continue;
      chosen = activity;
      earliest = lower;
      mostUrgent = upper;
    }
    meter.add(this.activities.length >> 1);
    return chosen && branching.split(chosen.start.integer, isLeading);
  }
}
