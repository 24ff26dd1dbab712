import { CORE_GLUE, GARBAGE, glueOf, HEAT_PER_USE, heatOf, learntInfo, MIDDLE_GLUE, INFO, LEARNT } from './arena.js';
import { IntStack } from './arrays.js';
import { collectGarbage, discardSatisfied, isReason } from './collect.js';
import type { State } from './state.js';

const P = (globalThis as any).P ?? {};
const BASE_INTERVAL = P.reduce ?? 300;
const DISCARDED_SHARE = P.share ?? 0.5;
/** A pass over all clauses waits until the search has done this many times its work. */
const SWEEP_PATIENCE = 30;

/** Forgets the learnt clauses that have stopped earning their keep. */
export class Reducer {
  /** The conflict count at which to reduce next. */
  dueAt = BASE_INTERVAL;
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
    this.dueAt = state.conflicts + BASE_INTERVAL + Math.round((P.c ?? 2) * Math.sqrt(state.conflicts));
  }

  /** Lists the clauses that their glue does not protect. */
  private listIdle(): IntStack {
    const { arena } = this.state;
    const { words } = arena;
    const idle = new IntStack();
    for (let clause = arena.firstLearnt; clause < arena.end; clause = arena.next(clause)) {
      const info = words[clause + INFO];
      if ((info & (LEARNT | GARBAGE)) !== LEARNT || glueOf(info) <= CORE_GLUE) continue;
      words[clause + INFO] = learntInfo(info, glueOf(info), heatOf(info) >> 1);
      const isWarm = glueOf(info) <= (P.mid ?? MIDDLE_GLUE) && heatOf(info) >= HEAT_PER_USE >> (P.warm ?? 2);
      if (!isWarm && !isReason(this.state, clause)) idle.push(clause);
    }
    return idle;
  }

  /** A clause is worth its heat for each unit of glue. */
  private discardWorst({ items, size }: IntStack): void {
    const { arena } = this.state;
    const worths = new Int32Array(size);
    for (let i = 0; i < size; i++) {
      const info = arena.words[items[i] + INFO];
      worths[i] = (256 * heatOf(info)) / glueOf(info) ** (P.g ?? 1);
    }
    const threshold = worths.slice().sort()[Math.floor(size * DISCARDED_SHARE)];
    for (let i = 0; i < size; i++) if (worths[i] <= threshold) arena.discard(items[i]);
    this.state.work += 20 * size;
  }
}
