import { CORE_GLUE, GARBAGE, GRACE, GRACE_UNIT, glueOf, INFO, LEARNT, SIZE } from './arena.js';
import { IntStack } from './arrays.js';
import { collectGarbage, discardSatisfied, isReason } from './collect.js';
import type { State } from './state.js';

const P = (globalThis as any).P ?? {};
const BASE_INTERVAL = P.reduce ?? 1000;
const DISCARDED_SHARE = P.share ?? 0.75;
/** A pass over all clauses waits until the search has done this many times its work. */
const SWEEP_PATIENCE = 30;

/** Forgets the learnt clauses that have stopped earning their keep. */
export class Reducer {
  /** The conflict count at which to reduce next. */
  dueAt = BASE_INTERVAL;
  private rounds = 0;
  private sweptUnits = 0;
  private sweptAtWork = 0;

  constructor(private readonly state: State) {}

  reduce(): void {
    const { state } = this;
    const units = state.level === 0 ? state.trailSize : state.levelStarts.items[0];
    const isSweepDue = state.work - this.sweptAtWork > SWEEP_PATIENCE * state.arena.end;
    if (units > this.sweptUnits && isSweepDue) {
      discardSatisfied(state);
      this.sweptUnits = units;
      this.sweptAtWork = state.work;
    }
    this.discardWorst(this.listIdle());
    collectGarbage(state);
    this.dueAt = state.conflicts + Math.round(BASE_INTERVAL * (++this.rounds) ** (P.pow ?? 0.25));
  }

  /** Spends a round of each clause's grace, and lists those that had none left. */
  private listIdle(): IntStack {
    const { arena } = this.state;
    const { words } = arena;
    const idle = new IntStack();
    for (let clause = arena.firstLearnt; clause < arena.end; clause = arena.next(clause)) {
      const info = words[clause + INFO];
      if ((info & (LEARNT | GARBAGE)) !== LEARNT || glueOf(info) <= CORE_GLUE) continue;
      if ((info & GRACE) !== 0) words[clause + INFO] -= GRACE_UNIT;
      else if (!isReason(this.state, clause)) idle.push(clause);
    }
    return idle;
  }

  private discardWorst({ items, size }: IntStack): void {
    const { arena } = this.state;
    const { words } = arena;
    const badness = (clause: number): number =>
      Math.min(glueOf(words[clause + INFO]), 1023) * 2 ** 20 +
      Math.min(words[clause + SIZE], 2 ** 20 - 1);
    const ranking = items.slice(0, size).map(badness).sort();
    const threshold = ranking[Math.floor(size * (1 - DISCARDED_SHARE))];
    for (let i = 0; i < size; i++) if (badness(items[i]) >= threshold) arena.discard(items[i]);
    this.state.work += 10 * size;
  }
}
