import { negate, variableOf } from '@pincer/core';
import { GARBAGE, INFO, LEARNT, NO_CLAUSE, SIZE, TIER2_GLUE, VIVIFIED } from '../kernel/layout.js';
import { IntStack, sortByKey } from './arrays.js';
import { glueOf, withGlue } from './clause-info.js';
import { propagate } from './propagate.js';
import type { State } from './state.js';
import type { Watches } from './watches.js';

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
  /** By literal: minus the number of listed clauses that hold it. */
  private rarities: Int32Array = new Int32Array(0);
  private stopAtWork = 0;

  constructor(
    private readonly state: State,
    private readonly watches: Watches,
  ) {}

  get isActive(): boolean {
    return this.pending.size > 0;
  }

  /** Lists the good clauses not yet tried. No garbage may be collected until they are done. */
  begin(budget: number): void {
    const { state, entries, pending } = this;
    const { words } = state;
    this.stopAtWork = state.meter.total + budget;
    entries.size = 0;
    for (
      let clause = state.firstLearnt;
      clause < state.arenaEnd;
      clause = state.nextClause(clause)
    ) {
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
    if (state.level === 0 && propagate(state) !== NO_CLAUSE) state.markUnsatisfiable();
    else this.vivify(pending.items[--pending.size]);
    if (state.meter.total > this.stopAtWork) pending.size = 0;
    if (pending.size > 0 || state.isUnsatisfiable) return;
    state.backtrack(0, false);
    this.watches.collectGarbage();
  }

  private list(clause: number): void {
    const { entries } = this;
    const { words } = this.state;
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
    state.words[clause + INFO] |= VIVIFIED;
    this.shorten(entry + 2, entry + 2 + size);
    const info = state.words[clause + INFO];
    if (literals.size === size) return;
    state.backtrack(0, false);
    if (literals.size === 1 && state.values[literals.items[0]] > 0) return;
    state.options.onLearn?.(literals.items, literals.size);
    state.discard(clause);
    if (literals.size === 0) state.markUnsatisfiable();
    if (literals.size === 1) state.assign(literals.items[0], NO_CLAUSE);
    if (literals.size < 2) return;
    const glue = Math.min(glueOf(info), literals.size - 1);
    state.attach(literals.items, literals.size, withGlue(info, glue));
  }

  /**
   * Makes literals false until one is true or a clause is false, and keeps those that caused it.
   * The decisions of the last clause stay as far as this one would repeat them.
   */
  private shorten(start: number, end: number): void {
    const { state, literals } = this;
    const { items } = this.entries;
    let level = 0;
    let impliedAt = -1;
    let conflict = NO_CLAUSE;
    for (let i = start; i < end && conflict === NO_CLAUSE && impliedAt < 0; i++) {
      const literal = items[i];
      if (state.values[literal] !== 0 && state.levels[variableOf(literal)] <= level) {
        if (state.values[literal] > 0) impliedAt = i;
      } else if (level++ === state.level || state.decisionAt(level) !== negate(literal)) {
        state.backtrack(level - 1, false);
        state.kernel.decide(negate(literal));
        conflict = propagate(state);
      }
    }
    const { words, reason } = state;
    let levels: Int32Array;
    if (impliedAt >= 0) levels = reason.analyzeFinal(items, impliedAt, impliedAt + 1);
    else if (conflict === NO_CLAUSE) levels = reason.analyzeFinal(items, start, end);
    else levels = reason.analyzeFinal(words, conflict, conflict + words[conflict + SIZE]);
    literals.size = 0;
    for (let i = 0; i < levels.length; i++) literals.push(negate(state.decisionAt(levels[i])));
    if (impliedAt >= 0) literals.push(items[impliedAt]);
    // A propagator's conflict may lie at any level.
    if (conflict !== NO_CLAUSE) state.backtrack(state.external ? 0 : level - 1, false);
  }
}
