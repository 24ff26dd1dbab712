import {
  CORE_GLUE,
  GARBAGE,
  glueOf,
  HEAT_PER_USE,
  heatOf,
  INFO,
  LEARNT,
  learntInfo,
  MIDDLE_GLUE,
} from './arena.js';
import { IntStack } from './arrays.js';
import { collectGarbage, discardSatisfied, isReason } from './collect.js';
import type { State } from './state.js';

const BASE_INTERVAL = 300;
/** The interval also grows by this multiple of the square root of the conflicts so far. */
const INTERVAL_GROWTH = 2;
/** A clause is warm for two reductions after a use. */
const WARM = HEAT_PER_USE >> 2;
const DISCARDED_SHARE = 0.5;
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
    this.dueAt =
      state.conflicts + BASE_INTERVAL + Math.round(INTERVAL_GROWTH * Math.sqrt(state.conflicts));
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
      const isWarm = glueOf(info) <= MIDDLE_GLUE && heatOf(info) >= WARM;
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
      worths[i] = (256 * heatOf(info)) / glueOf(info);
    }
    const threshold = worths.slice().sort()[Math.floor(size * DISCARDED_SHARE)];
    for (let i = 0; i < size; i++) if (worths[i] <= threshold) arena.discard(items[i]);
    this.state.work += 20 * size;
  }
}
