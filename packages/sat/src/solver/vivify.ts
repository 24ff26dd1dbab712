import { negate } from '@pincer/core';
import { analyzeFinal, decisionAt, markSeen } from './analyze-final.js';
import {
  activityOf,
  GARBAGE,
  glueOf,
  INFO,
  LEARNT,
  learntInfo,
  SIZE,
  TIER2_GLUE,
  VIVIFIED,
} from './arena.js';
import { IntStack } from './arrays.js';
import { collectGarbage } from './collect.js';
import { propagate } from './propagate.js';
import { NO_CLAUSE, type State } from './state.js';

const LONGEST = 60;

/**
 * Shortens learnt clauses by propagating their negation (Luo, Li, Xiao, Manyà and Lü, "An Effective
 * Learnt Clause Minimization Approach for CDCL SAT Solvers").
 */
export class Vivifier {
  private readonly pending = new IntStack();
  private readonly literals = new IntStack();
  private readonly seen = new IntStack();
  private stopAtWork = 0;

  constructor(private readonly state: State) {}

  get isActive(): boolean {
    return this.pending.size > 0;
  }

  /** Lists the good clauses not yet tried. No garbage may be collected until they are done. */
  begin(budget: number): void {
    const { arena } = this.state;
    for (let clause = arena.firstLearnt; clause < arena.end; clause = arena.next(clause)) {
      const info = arena.words[clause + INFO];
      if ((info & (LEARNT | GARBAGE | VIVIFIED)) !== LEARNT) continue;
      if (glueOf(info) > TIER2_GLUE || arena.words[clause + SIZE] > LONGEST) continue;
      this.pending.push(clause);
    }
    this.stopAtWork = this.state.meter.total + budget;
  }

  /** Tries the newest clause on the list, and ends at level 0. */
  step(): void {
    const { state, pending } = this;
    state.backtrack(0);
    if (propagate(state) === NO_CLAUSE) this.vivify(pending.items[--pending.size]);
    else state.isUnsatisfiable = true;
    if (state.meter.total > this.stopAtWork) pending.size = 0;
    if (pending.size === 0 && !state.isUnsatisfiable) collectGarbage(state);
  }

  private vivify(clause: number): void {
    const { state, literals } = this;
    const { arena } = state;
    const size = arena.words[clause + SIZE];
    arena.words[clause + INFO] |= VIVIFIED;
    literals.size = 0;
    for (let i = clause; i < clause + size; i++) {
      if (state.values[arena.words[i]] > 0) return;
      literals.push(arena.words[i]);
    }
    this.shorten();
    state.reason.release();
    state.backtrack(0, false);
    if (literals.size === size) return;
    state.options.onLearn(literals.items, literals.size);
    const info = arena.words[clause + INFO];
    state.discard(clause);
    if (literals.size === 0) state.isUnsatisfiable = true;
    if (literals.size === 1) state.assign(literals.items[0], NO_CLAUSE);
    if (literals.size < 2) return;
    const glue = Math.min(glueOf(info), literals.size - 1);
    state.attach(literals.items, literals.size, learntInfo(VIVIFIED, glue, activityOf(info)));
  }

  /** Makes literals false until one is true or a clause is false, and keeps those that caused it. */
  private shorten(): void {
    const { state, literals, seen } = this;
    let implied = -1;
    seen.size = 0;
    for (let i = 0; i < literals.size; i++) {
      const literal = literals.items[i];
      if (state.values[literal] < 0) continue;
      if (state.values[literal] > 0) {
        implied = literal;
        markSeen(state, literal, seen);
        break;
      }
      state.decide(negate(literal));
      const conflict = propagate(state);
      if (conflict === NO_CLAUSE) continue;
      const { words } = state.arena;
      const end = conflict + words[conflict + SIZE];
      for (let j = conflict; j < end; j++) markSeen(state, words[j], seen);
      break;
    }
    if (seen.size === 0) return;
    analyzeFinal(state, seen);
    literals.size = 0;
    for (let i = 0; i < seen.size; i++) {
      literals.push(negate(decisionAt(state, seen.items[i])));
    }
    if (implied >= 0) literals.push(implied);
  }
}
