import {
  ACTIVITY_BUMP,
  activityOf,
  GARBAGE,
  glueOf,
  INFO,
  LEARNT,
  learntInfo,
  TIER1_GLUE,
  TIER2_GLUE,
} from './arena.js';
import { IntStack } from './arrays.js';
import { collectGarbage, isLocked, removeSatisfied } from './collect.js';
import type { State } from './state.js';

/** The interval grows by the square root of the conflicts so far, as a share of this. */
const GROWTH_DIVISOR = 150;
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

  constructor(private readonly state: State) {
    this.dueAt = state.options.reduceInterval;
  }

  reduce(): void {
    const { state } = this;
    const units = state.unitCount;
    const isSimplifyDue =
      state.meter.total - this.simplifiedAtWork > SIMPLIFY_DELAY * state.arena.end;
    if (units > this.simplifiedUnits && isSimplifyDue) {
      removeSatisfied(state);
      this.simplifiedUnits = units;
      this.simplifiedAtWork = state.meter.total;
    }
    this.discardWorst(this.listCandidates());
    collectGarbage(state);
    const growth = (Math.sqrt(state.conflicts) * state.options.reduceInterval) / GROWTH_DIVISOR;
    this.dueAt = state.conflicts + state.options.reduceInterval + Math.round(growth);
  }

  /** Lists the clauses that their glue does not protect. */
  private listCandidates(): IntStack {
    const { arena } = this.state;
    const { words } = arena;
    const candidates = new IntStack();
    for (let clause = arena.firstLearnt; clause < arena.end; clause = arena.next(clause)) {
      const info = words[clause + INFO];
      if ((info & (LEARNT | GARBAGE)) !== LEARNT || glueOf(info) <= TIER1_GLUE) continue;
      words[clause + INFO] = learntInfo(info, glueOf(info), activityOf(info) >> 1);
      const isRecentTier2 = glueOf(info) <= TIER2_GLUE && activityOf(info) >= RECENT_ACTIVITY;
      if (!isRecentTier2 && !isLocked(this.state, clause)) candidates.push(clause);
    }
    return candidates;
  }

  /** A clause's score is its activity for each unit of glue. */
  private discardWorst({ items, size }: IntStack): void {
    const { arena } = this.state;
    const scores = new Int32Array(size);
    for (let i = 0; i < size; i++) {
      const info = arena.words[items[i] + INFO];
      scores[i] = (256 * activityOf(info)) / glueOf(info);
    }
    const threshold = scores.slice().sort()[Math.floor(size * DISCARDED_SHARE)];
    for (let i = 0; i < size; i++) if (scores[i] <= threshold) this.state.discard(items[i]);
    this.state.meter.add(20 * size);
  }
}
