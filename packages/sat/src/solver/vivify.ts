import { negate, variableOf } from '@pincer/core';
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
import { IntStack, sortByKey } from './arrays.js';
import { collectGarbage } from './collect.js';
import { propagate } from './propagate.js';
import { NO_CLAUSE, type State } from './state.js';

const LONGEST = 60;
/** A round lists no more clauses than it could try at this much work each. */
const LEAST_WORK_PER_CLAUSE = 500;

/**
 * Shortens clauses by propagating their negation (Luo, Li, Xiao, Manyà and Lü, "An Effective
 * Learnt Clause Minimization Approach for CDCL SAT Solvers"). Each clause's common literals go
 * first, and clauses that then begin alike follow each other and share those decisions.
 */
export class Vivifier {
  /** Each entry is a clause, its size, and its literals in the order to try them. */
  private readonly entries = new IntStack();
  private readonly pending = new IntStack();
  private readonly literals = new IntStack();
  private readonly seen = new IntStack();
  /** By literal: minus the number of listed clauses that hold it. */
  private rarities: Int32Array = new Int32Array(0);
  private stopAtWork = 0;

  constructor(private readonly state: State) {}

  get isActive(): boolean {
    return this.pending.size > 0;
  }

  /** Lists the good clauses not yet tried. No garbage may be collected until they are done. */
  begin(budget: number): void {
    const { state, entries, pending } = this;
    const { arena } = state;
    const { words } = arena;
    this.stopAtWork = state.meter.total + budget;
    entries.size = 0;
    for (let clause = arena.firstLearnt; clause < arena.end; clause = arena.next(clause)) {
      const info = words[clause + INFO];
      if ((info & (LEARNT | GARBAGE | VIVIFIED)) !== LEARNT) continue;
      if (glueOf(info) <= TIER2_GLUE && words[clause + SIZE] <= LONGEST) pending.push(clause);
    }
    const { items, size } = pending;
    pending.size = 0;
    for (let i = Math.max(0, size - Math.ceil(budget / LEAST_WORK_PER_CLAUSE)); i < size; i++) {
      this.list(items[i]);
    }
    if (pending.size === 0) return;
    this.sortEntries();
    state.backtrack(0);
  }

  /** Tries one clause. After the last, it goes back to level 0. */
  step(): void {
    const { state, pending } = this;
    if (state.level === 0 && propagate(state) !== NO_CLAUSE) state.isUnsatisfiable = true;
    else this.vivify(pending.items[--pending.size]);
    if (state.meter.total > this.stopAtWork) pending.size = 0;
    if (pending.size > 0 || state.isUnsatisfiable) return;
    state.backtrack(0, false);
    collectGarbage(state);
  }

  private list(clause: number): void {
    const { entries } = this;
    const { words } = this.state.arena;
    this.pending.push(entries.size);
    entries.push(clause);
    for (let i = clause + SIZE; i < clause + words[clause + SIZE]; i++) entries.push(words[i]);
  }

  private sortEntries(): void {
    const { state } = this;
    if (this.rarities.length < state.values.length) {
      this.rarities = new Int32Array(state.values.length);
    }
    const { rarities } = this;
    const { items } = this.entries;
    const listed = this.pending.items.subarray(0, this.pending.size);
    const literalsOf = (entry: number): Int32Array =>
      items.subarray(entry + 2, entry + 2 + items[entry + 1]);
    for (const entry of listed) for (const literal of literalsOf(entry)) rarities[literal]--;
    for (const entry of listed) sortByKey(literalsOf(entry), items[entry + 1], rarities);
    listed.sort((one, other) => {
      const end = 2 + Math.min(items[one + 1], items[other + 1]);
      let i = 2;
      while (i < end - 1 && items[one + i] === items[other + i]) i++;
      const left = items[one + i];
      const right = items[other + i];
      return rarities[right] - rarities[left] || right - left;
    });
    for (const entry of listed) for (const literal of literalsOf(entry)) rarities[literal] = 0;
    state.meter.add(20 * this.entries.size);
  }

  private vivify(entry: number): void {
    const { state, literals } = this;
    const { items } = this.entries;
    const clause = items[entry];
    const size = items[entry + 1];
    state.arena.words[clause + INFO] |= VIVIFIED;
    this.shorten(entry + 2, entry + 2 + size);
    const info = state.arena.words[clause + INFO];
    if (literals.size === size) return;
    state.backtrack(0, false);
    if (literals.size === 1 && state.values[literals.items[0]] > 0) return;
    state.options.onLearn?.(literals.items, literals.size);
    state.discard(clause);
    if (literals.size === 0) state.isUnsatisfiable = true;
    if (literals.size === 1) state.assign(literals.items[0], NO_CLAUSE);
    if (literals.size < 2) return;
    const glue = Math.min(glueOf(info), literals.size - 1);
    state.attach(literals.items, literals.size, learntInfo(VIVIFIED, glue, activityOf(info)));
  }

  /**
   * Makes literals false until one is true or a clause is false, and keeps those that caused it.
   * The decisions of the last clause stay as far as this one would repeat them.
   */
  private shorten(start: number, end: number): void {
    const { state, literals, seen } = this;
    const { items } = this.entries;
    let level = 0;
    let implied = -1;
    let conflict = NO_CLAUSE;
    seen.size = 0;
    for (let i = start; i < end && conflict === NO_CLAUSE && implied < 0; i++) {
      const literal = items[i];
      if (state.values[literal] !== 0 && state.levels[variableOf(literal)] <= level) {
        if (state.values[literal] > 0) implied = literal;
      } else if (level++ === state.level || decisionAt(state, level) !== negate(literal)) {
        state.backtrack(level - 1, false);
        state.decide(negate(literal));
        conflict = propagate(state);
      }
    }
    const { words } = state.arena;
    if (implied >= 0) {
      markSeen(state, implied, seen);
    } else if (conflict !== NO_CLAUSE) {
      for (let i = 0; i < words[conflict + SIZE]; i++) markSeen(state, words[conflict + i], seen);
    } else {
      for (let i = start; i < end; i++) markSeen(state, items[i], seen);
    }
    analyzeFinal(state, seen);
    literals.size = 0;
    for (let i = 0; i < seen.size; i++) literals.push(negate(decisionAt(state, seen.items[i])));
    if (implied >= 0) literals.push(implied);
    // A propagator's conflict may lie at any level.
    if (conflict !== NO_CLAUSE) state.backtrack(state.external ? 0 : level - 1, false);
  }
}
