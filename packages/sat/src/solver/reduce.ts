import { variableOf } from '@pincer/core';
import {
  ACTIVITY_BUMP,
  FIRST_CLAUSE,
  GARBAGE,
  INFO,
  LEARNT,
  SIZE,
  TIER1_GLUE,
  TIER2_GLUE,
} from '../kernel/layout.js';
import { IntStack } from './arrays.js';
import { activityOf, glueOf, withActivity } from './clause-info.js';
import type { State } from './state.js';
import type { Watches } from './watches.js';

/** The interval grows by the square root of the conflicts so far, as a share of this. */
const GROWTH_DIVISOR = 40;
/** A clause's activity stays this high for two reductions after a use. */
const RECENT_ACTIVITY = ACTIVITY_BUMP >> 2;
const DISCARDED_SHARE = 0.7;
/** A pass over all clauses waits until the search has done this many times its work. */
const SIMPLIFY_DELAY = 30;

/** Clause database reduction: MiniSat's `reduceDB`, with three tiers by glue. */
export class Reducer {
  /** The conflict count at which to reduce next. */
  dueAt: number;
  private simplifiedUnits = 0;
  private simplifiedAtWork = 0;

  constructor(
    private readonly state: State,
    private readonly watches: Watches,
  ) {
    this.dueAt = state.options.reduceInterval;
  }

  reduce(): void {
    const { state } = this;
    const units = state.unitCount;
    const isSimplifyDue =
      state.meter.total - this.simplifiedAtWork > SIMPLIFY_DELAY * state.arenaEnd;
    if (units > this.simplifiedUnits && isSimplifyDue) {
      this.removeSatisfied();
      this.simplifiedUnits = units;
      this.simplifiedAtWork = state.meter.total;
    }
    this.discardWorst(this.listCandidates());
    this.watches.collectGarbage();
    const growth = (Math.sqrt(state.conflicts) * state.options.reduceInterval) / GROWTH_DIVISOR;
    this.dueAt = state.conflicts + state.options.reduceInterval + Math.round(growth);
  }

  /** Discards the clauses that are true at level 0. */
  private removeSatisfied(): void {
    const { state } = this;
    const { words, values, levels } = state;
    for (let clause = FIRST_CLAUSE; clause < state.arenaEnd; clause = state.nextClause(clause)) {
      for (let i = clause, end = clause + words[clause + SIZE]; i < end; i++) {
        if (values[words[i]] <= 0 || levels[variableOf(words[i])] > 0) continue;
        if (!state.kernel.isLocked(clause)) state.discard(clause);
        break;
      }
    }
    state.meter.add(state.arenaEnd >> 1);
  }

  /** Lists the clauses that their glue does not protect. */
  private listCandidates(): IntStack {
    const { state } = this;
    const { words, kernel } = state;
    const candidates = new IntStack();
    for (
      let clause = state.firstLearnt;
      clause < state.arenaEnd;
      clause = state.nextClause(clause)
    ) {
      const info = words[clause + INFO];
      if ((info & (LEARNT | GARBAGE)) !== LEARNT || glueOf(info) <= TIER1_GLUE) continue;
      words[clause + INFO] = withActivity(info, activityOf(info) >> 1);
      const isRecentTier2 = glueOf(info) <= TIER2_GLUE && activityOf(info) >= RECENT_ACTIVITY;
      if (!isRecentTier2 && !kernel.isLocked(clause)) candidates.push(clause);
    }
    return candidates;
  }

  /** A clause's score is its activity for each unit of glue. */
  private discardWorst({ items, size }: IntStack): void {
    const { words } = this.state;
    const scores = new Int32Array(size);
    for (let i = 0; i < size; i++) {
      const info = words[items[i] + INFO];
      scores[i] = (256 * activityOf(info)) / glueOf(info);
    }
    const threshold = scores.slice().sort()[Math.floor(size * DISCARDED_SHARE)];
    for (let i = 0; i < size; i++) if (scores[i] <= threshold) this.state.discard(items[i]);
    this.state.meter.add(20 * size);
  }
}
