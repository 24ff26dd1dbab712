import {
  type Formula,
  literalOf,
  MAX_VARIABLES,
  Meter,
  PincerError,
  type Random,
  SLICE,
  type Task,
  variableOf,
} from '@pincer/core';
import type { ClauseSink } from '../encodings/sink.js';
import { ASSUMPTION_COUNT, HAS_EXTERNAL, HEADER, NEXT_ASSUMPTION } from '../kernel/layout.js';
import { type Answer, Cdcl } from './cdcl.js';
import { ELIMINATED } from './eliminated.js';
import type { ExternalPropagator, Trail } from './external.js';
import { Lookahead } from './lookahead.js';
import { DEFAULT_OPTIONS, type SolverOptions } from './options.js';
import { Outbox } from './outbox.js';
import type { SearchMode } from './restart.js';
import { State } from './state.js';
import { countWatches } from './watches.js';

/** Limits on one call of `solve`. */
export interface SolveLimits {
  readonly conflicts?: number;
  readonly work?: number;
  /** Decisions in a row with no conflict: after many, a refutation is unlikely. An engine may ignore it. */
  readonly decisions?: number;
}

/** An incremental CDCL solver, after Eén and Sörensson, "An Extensible SAT-solver". */
export class SatSolver implements ClauseSink {
  /** A caller that does work of its own passes in its meter, and so yields both together. */
  readonly meter: Meter;
  private readonly state: State;
  private readonly cdcl: Cdcl;
  /** The last call ran out of work, so the same call again goes on from its trail. */
  private isPaused = false;

  constructor(
    variableCount = 0,
    mode: SearchMode = 'alternating',
    { meter = new Meter(), ...options }: SolverOptions & { meter?: Meter } = {},
  ) {
    this.meter = meter;
    this.state = new State(this.meter, { ...DEFAULT_OPTIONS, ...options });
    this.cdcl = new Cdcl(this.state, mode);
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
    return this.meter.total;
  }

  /** After `unsatisfiable`: assumptions that cannot all hold. None, if the clauses cannot. */
  get core(): number[] {
    return this.cdcl.core;
  }

  /** Has the search respect a propagator, and returns the trail for it to read and extend. */
  connect(propagator: ExternalPropagator): Trail {
    if (this.state.external) throw new PincerError('usage', 'A solver takes one propagator.');
    this.state.backtrack(0);
    for (let variable = 0; variable < this.variableCount; variable++)
      this.admit(literalOf(variable));
    this.state.external = propagator;
    this.state.registers[HAS_EXTERNAL] = 1;
    return this.state;
  }

  /** For the propagator. */
  lookahead(): Lookahead {
    return new Lookahead(this.state);
  }

  addVariable(): number {
    this.ensureVariables(this.state.variableCount + 1);
    return this.state.variableCount - 1;
  }

  /** Adds the literals from `start` up to `end` as a clause. New variables are made as needed. */
  addClause(literals: ArrayLike<number>, start = 0, end: number = literals.length): void {
    for (let i = start; i < end; i++) this.admit(literals[i]);
    this.state.addClause(literals, Math.max(0, end - start), start);
  }

  /** The units and the best learnt clauses over the first variables, since the last call. */
  exportClauses(variableCount: number): number[][] {
    this.cdcl.outbox ??= new Outbox(this.state, variableCount);
    return this.cdcl.outbox.take();
  }

  /** Adds a clause that the solver can do without, unless it has a variable that is eliminated. */
  importClause(literals: readonly number[]): boolean {
    if (literals.some((one) => this.state.levels[variableOf(one)] === ELIMINATED)) return false;
    this.addClause(literals);
    return true;
  }

  /** Adds a formula's hard clauses, with their memory set aside at once. */
  *addHardClauses(formula: Formula): Task {
    const { starts, literals, hardCount } = formula;
    const { state } = this;
    const longWords = starts[hardCount] + HEADER * hardCount;
    state.reserveWords(longWords, 4 * hardCount, formula.variableCount);
    while (state.variableCount < formula.variableCount) {
      const added = Math.min(SLICE, formula.variableCount - state.variableCount);
      this.ensureVariables(state.variableCount + added);
      if (this.meter.add(added)) yield this.takeWork();
    }
    if (formula.contradictory) this.addClause([]);
    const room = new Int32Array(2 * state.variableCount);
    for (let first = 0; first < hardCount; first += SLICE) {
      const end = Math.min(first + SLICE, hardCount);
      countWatches(formula, first, end, room);
      if (this.meter.add(end - first)) yield this.takeWork();
    }
    this.cdcl.watches.pack(room);
    this.meter.add(2 * room.length);
    for (let clause = 0; clause < hardCount; ) {
      // Only a single clause brings back the variables that have been eliminated.
      if (this.cdcl.eliminated.count > 0)
        this.addClause(literals, starts[clause], starts[++clause]);
      else clause = state.addClauses(formula, clause);
      if (this.isSliceSpent) yield this.takeWork();
    }
  }

  /**
   * Looks for a model in which the assumptions hold. The trail is kept as far as they begin like
   * those of the last call, so put the ones that change at the end.
   */
  *solve(assumptions: ArrayLike<number> = [], limits: SolveLimits = {}): Task<Answer> {
    const { state, cdcl } = this;
    let stopAtWork = this.meter.total + (limits.work ?? Infinity);
    const stopAtConflicts = state.conflicts + (limits.conflicts ?? Infinity);
    if (!this.isPaused || !this.hasAssumptions(assumptions)) {
      this.setAssumptions(assumptions);
      cdcl.begin();
    }
    this.isPaused = false;
    for (;;) {
      if (this.isSliceSpent) yield this.takeWork();
      if (cdcl.isEliminationDue && state.conflicts < stopAtConflicts) {
        stopAtWork -= this.meter.total;
        yield* cdcl.eliminator.run();
        stopAtWork += this.meter.total;
      }
      const pauseAt = Math.min(stopAtWork, this.meter.sliceEnd);
      const answer = cdcl.run(pauseAt, stopAtConflicts, limits.decisions);
      this.isPaused = answer === 'unknown' && this.meter.total >= stopAtWork;
      if (answer !== 'unknown' || this.isPaused || !this.isSliceSpent) return answer;
    }
  }

  /** Goes back to level 0 and propagates there, so that `isFixed` knows all that follows. */
  *simplify(): Task {
    this.isPaused = false;
    yield* this.solve([], { conflicts: 0 });
  }

  /** After `satisfiable`, and until the next clause or call: whether the model has this literal. */
  isTrue(literal: number): boolean {
    if (this.state.levels[variableOf(literal)] === ELIMINATED) this.cdcl.eliminated.extend();
    return this.state.values[literal] > 0;
  }

  /** After `satisfiable`: fills an assignment with the values of the first variables. */
  readModel(assignment: Uint8Array): Uint8Array {
    const { values } = this.state;
    const count = Math.min(assignment.length, this.variableCount);
    this.cdcl.eliminated.extend();
    for (let v = 0; v < count; v++) assignment[v] = values[literalOf(v)] > 0 ? 1 : 0;
    this.meter.add(count >> 1);
    return assignment;
  }

  /** Whether the literal is known to hold in every model. */
  isFixed(literal: number): boolean {
    return this.state.values[literal] > 0 && this.state.levels[variableOf(literal)] === 0;
  }

  /** The literals that propagation derives from this one, or `undefined` if it finds a conflict. */
  implications(literal: number): Int32Array | undefined {
    return this.cdcl.probe(this.freeze(literal));
  }

  /** Forces the phase: every decision on the literal's variable chooses this literal. */
  prefer(literal: number): void {
    this.cdcl.phases.force(this.freeze(literal));
  }

  /** Prefers these values for the first variables. */
  preferAll(assignment: Uint8Array): void {
    this.ensureVariables(assignment.length);
    this.cdcl.phases.forceAll(assignment);
    this.meter.add(assignment.length >> 2);
  }

  /** Undoes every `prefer` and `preferAll`. */
  clearPreferences(): void {
    this.cdcl.phases.clearForced();
    this.meter.add(this.variableCount >> 4);
  }

  /**
   * Keeps the literal's variable from elimination, and returns the literal. It only saves time: a
   * variable comes back whenever a clause or an assumption mentions it.
   */
  freeze(literal: number): number {
    this.admit(literal);
    this.state.frozen[variableOf(literal)] = 1;
    return literal;
  }

  /** Bumps a random variable at each reduction, so that each seed takes its own path. */
  diversify(random: Random): void {
    this.cdcl.random = random;
  }

  setMode(mode: SearchMode): void {
    this.cdcl.restarts.setMode(mode);
  }

  /** Sets the saved phases of the first variables. Unlike forced phases, search overwrites them. */
  suggest(assignment: Uint8Array): void {
    this.ensureVariables(assignment.length);
    this.state.backtrack(0);
    this.state.phases.set(assignment);
  }

  /** Bumps the literal's variable, as a conflict would, so that it is decided early. */
  prioritize(literal: number): void {
    this.freeze(literal);
    this.state.kernel.prioritize(variableOf(literal));
    this.meter.add(2);
  }

  /** Counts the caller's own work, to be yielded with the solver's. */
  charge(work: number): void {
    this.meter.add(work);
  }

  /** Whether it is time for a task to yield `takeWork()`. */
  get isSliceSpent(): boolean {
    return this.meter.add(0);
  }

  /** The work that no task has yielded yet. */
  takeWork(): number {
    return this.meter.take();
  }

  /** Optional: lets the next solver reuse the memory. This one cannot be used afterwards. */
  dispose(): void {
    this.state.dispose();
  }

  private ensureVariables(count: number): void {
    if (!Number.isInteger(count) || count < 0 || count > MAX_VARIABLES) {
      throw new PincerError('input', `A solver has 0 to ${MAX_VARIABLES} variables, not ${count}.`);
    }
    this.state.ensureVariables(count);
  }

  private admit(literal: number): number {
    if ((literal | 0) !== literal || literal < 0) {
      throw new PincerError('input', `${literal} is not a literal. Make them with literalOf.`);
    }
    if (literal >= 2 * this.variableCount) this.ensureVariables(variableOf(literal) + 1);
    if (this.state.levels[variableOf(literal)] === ELIMINATED) {
      this.cdcl.eliminated.restore(variableOf(literal));
    }
    return literal;
  }

  /** How many of the literals, from the first on, are assumed already. */
  private countAssumed(literals: ArrayLike<number>): number {
    const { assumptions, registers } = this.state;
    const shorter = Math.min(registers[ASSUMPTION_COUNT], literals.length);
    let shared = 0;
    while (shared < shorter && assumptions[shared] === literals[shared]) shared++;
    return shared;
  }

  private hasAssumptions(literals: ArrayLike<number>): boolean {
    const count = this.state.registers[ASSUMPTION_COUNT];
    return literals.length === count && this.countAssumed(literals) === count;
  }

  private setAssumptions(literals: ArrayLike<number>): void {
    const { state } = this;
    const shared = this.countAssumed(literals);
    for (let i = shared; i < literals.length; i++) this.freeze(literals[i]);
    state.reserveAssumptions(literals.length);
    const { assumptions, assumedAt, registers } = state;
    let level = state.assumedLevels;
    while (level > 0 && assumedAt[level - 1] >= shared) level--;
    state.backtrack(level);
    registers[NEXT_ASSUMPTION] = Math.min(registers[NEXT_ASSUMPTION], shared);
    registers[ASSUMPTION_COUNT] = literals.length;
    for (let i = shared; i < literals.length; i++) assumptions[i] = literals[i];
    this.meter.add(20 + (literals.length >> 2));
  }
}
