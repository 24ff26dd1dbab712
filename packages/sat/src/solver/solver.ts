import {
  type Formula,
  MAX_VARIABLES,
  PincerError,
  SLICE,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';
import type { ClauseSink } from '../encodings/sink.js';
import { addClause } from './add-clause.js';
import { HEADER } from './arena.js';
import { IntStack } from './arrays.js';
import type { SearchMode } from './pace.js';
import { type Answer, Search } from './search.js';
import { State } from './state.js';

/** Limits on one call of `solve`. */
export interface SolveLimits {
  readonly conflicts?: number;
  readonly work?: number;
}

/** An incremental CDCL solver. Variables and literals are those of `@pincer/core`. */
export class SatSolver implements ClauseSink {
  private readonly state = new State();
  private readonly search: Search;
  private readonly clause = new IntStack();
  private reportedWork = 0;
  /** The last call ran out of work, so the same call again goes on from its trail. */
  private isPaused = false;

  constructor(variableCount = 0, mode: SearchMode = 'alternating') {
    this.search = new Search(this.state, mode);
    this.ensureVariables(variableCount);
  }

  get variableCount(): number {
    return this.state.variableCount;
  }

  get conflicts(): number {
    return this.state.conflicts;
  }

  /** All the work so far, in the units of a task. */
  get work(): number {
    return this.state.work;
  }

  /** After `unsatisfiable`: assumptions that cannot all hold. None, if the clauses cannot. */
  get core(): number[] {
    return this.search.core;
  }

  addVariable(): number {
    this.ensureVariables(this.state.variableCount + 1);
    return this.state.variableCount - 1;
  }

  /** Adds the literals from `start` up to `end` as a clause. New variables are made as needed. */
  addClause(literals: ArrayLike<number>, start = 0, end: number = literals.length): void {
    const { clause } = this;
    clause.size = 0;
    for (let i = start; i < end; i++) clause.push(this.admit(literals[i]));
    addClause(this.state, clause);
  }

  /** Adds a formula's hard clauses, with their memory set aside at once. */
  *addHardClauses(formula: Formula): Task {
    const { starts, literals, hardCount } = formula;
    const { state } = this;
    while (state.variableCount < formula.variableCount) {
      state.reserveVariables(formula.variableCount);
      const added = Math.min(SLICE, formula.variableCount - state.variableCount);
      this.ensureVariables(state.variableCount + added);
      state.work += added;
      if (this.isSliceSpent) yield this.takeWork();
    }
    if (formula.contradictory) this.addClause([]);
    const room = new Int32Array(2 * state.variableCount);
    for (let clause = 0; clause < hardCount; clause++) {
      const size = starts[clause + 1] - starts[clause];
      state.work++;
      if (this.isSliceSpent) yield this.takeWork();
      if (size < 2) continue;
      room[literals[starts[clause]]] += size === 2 ? 1 : 2;
      room[literals[starts[clause] + 1]] += size === 2 ? 1 : 2;
    }
    state.arena.reserve(starts[hardCount] + HEADER * hardCount);
    state.watches.pack(room.length, room);
    state.work += 2 * room.length;
    for (let clause = 0; clause < hardCount; clause++) {
      this.addClause(literals, starts[clause], starts[clause + 1]);
      if (this.isSliceSpent) yield this.takeWork();
    }
  }

  /**
   * Looks for a model in which the assumptions hold. The trail is kept as far as they begin like
   * those of the last call, so put the ones that change at the end.
   */
  *solve(assumptions: ArrayLike<number> = [], limits: SolveLimits = {}): Task<Answer> {
    const { state, search } = this;
    const stopAtWork = state.work + (limits.work ?? Infinity);
    const stopAtConflicts = state.conflicts + (limits.conflicts ?? Infinity);
    if (!this.isPaused || !this.hasAssumptions(assumptions)) {
      this.setAssumptions(assumptions);
      search.begin();
    }
    this.isPaused = false;
    for (;;) {
      if (this.isSliceSpent) yield this.takeWork();
      const answer = search.run(Math.min(stopAtWork, this.reportedWork + SLICE), stopAtConflicts);
      this.isPaused = answer === 'unknown' && state.work >= stopAtWork;
      if (answer !== 'unknown' || this.isPaused || !this.isSliceSpent) return answer;
    }
  }

  /** After `satisfiable`, and until the next clause or call: whether the model has this literal. */
  isTrue(literal: number): boolean {
    return this.state.values[literal] > 0;
  }

  /** After `satisfiable`: fills an assignment with the values of the first variables. */
  readModel(assignment: Uint8Array): Uint8Array {
    const { trail, trailSize } = this.state;
    for (let i = 0; i < trailSize; i++) {
      const variable = variableOf(trail[i]);
      if (variable < assignment.length) assignment[variable] = satisfyingValue(trail[i]);
    }
    this.state.work += trailSize >> 1;
    return assignment;
  }

  /** Whether the literal is known to hold in every model. */
  isFixed(literal: number): boolean {
    return this.state.values[literal] > 0 && this.state.levels[variableOf(literal)] === 0;
  }

  /** The literals that propagation derives from this one, or `undefined` if it finds a conflict. */
  implications(literal: number): Int32Array | undefined {
    return this.search.probe(this.admit(literal));
  }

  /** Makes every decision on the literal's variable choose this literal. */
  prefer(literal: number): void {
    this.search.polarity.wish(this.admit(literal));
  }

  /** Prefers these values for the first variables. */
  preferAll(assignment: Uint8Array): void {
    this.ensureVariables(assignment.length);
    this.search.polarity.wishAll(assignment);
    this.state.work += assignment.length >> 2;
  }

  setMode(mode: SearchMode): void {
    this.search.pace.setMode(mode);
  }

  /** Sets the values that the first variables try next. Unlike preferences, these then drift. */
  suggest(assignment: Uint8Array): void {
    this.ensureVariables(assignment.length);
    this.state.backtrack(0);
    this.state.phases.set(assignment);
  }

  /** Has the literal's variable decided early, as if it had just been in a conflict. */
  prioritize(literal: number): void {
    const { state } = this;
    const variable = variableOf(this.admit(literal));
    if (state.isStable) state.heap.prioritize(variable);
    else state.queue.bump(variable);
    state.work += 2;
  }

  /** Counts the caller's own work, to be yielded with the solver's. */
  charge(work: number): void {
    this.state.work += work;
  }

  /** Whether it is time for a task to yield `takeWork()`. */
  get isSliceSpent(): boolean {
    return this.state.work >= this.reportedWork + SLICE;
  }

  /** The work that no task has yielded yet. */
  takeWork(): number {
    const work = this.state.work - this.reportedWork;
    this.reportedWork = this.state.work;
    return work;
  }

  private ensureVariables(count: number): void {
    if (!Number.isInteger(count) || count < 0 || count > MAX_VARIABLES) {
      throw new PincerError('input', `A solver has 0 to ${MAX_VARIABLES} variables, not ${count}.`);
    }
    this.state.ensureVariables(count);
    this.search.polarity.fitVariables();
  }

  private admit(literal: number): number {
    if ((literal | 0) !== literal || literal < 0) {
      throw new PincerError('input', `${literal} is not a literal. Make them with literalOf.`);
    }
    const variable = variableOf(literal);
    if (variable >= this.state.variableCount) this.ensureVariables(variable + 1);
    return literal;
  }

  private hasAssumptions(literals: ArrayLike<number>): boolean {
    const { items, size } = this.search.assumptions;
    if (size !== literals.length) return false;
    for (let i = 0; i < size; i++) if (items[i] !== literals[i]) return false;
    return true;
  }

  private setAssumptions(literals: ArrayLike<number>): void {
    const { state } = this;
    const { assumptions } = this.search;
    const { items } = assumptions;
    const shorter = Math.min(assumptions.size, literals.length);
    let shared = 0;
    while (shared < shorter && items[shared] === literals[shared]) shared++;
    let level = state.assumedAt.size;
    while (level > 0 && state.assumedAt.items[level - 1] >= shared) level--;
    state.backtrack(level);
    state.nextAssumption = Math.min(state.nextAssumption, shared);
    assumptions.size = shared;
    for (let i = shared; i < literals.length; i++) assumptions.push(this.admit(literals[i]));
    state.work += 20 + (literals.length >> 2);
  }
}
