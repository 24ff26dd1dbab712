import { negate, variableOf } from '@pincer/core';
import { type IntStack, resized, type SatSolver, type Trail } from '@pincer/sat';
import { Explainer, STORED } from './explainer.js';
import { IntegerTrail, NONE } from './integer-trail.js';
import { Literals } from './literals.js';
import { type Integer, minus, type Propagator } from './propagator.js';
import { Reason } from './reason.js';

/** Sees premises that a propagator claims cannot all hold: a reason, and its inference negated. */
export type Audit = (domains: Domains, propagator: Propagator, cue: number | undefined) => void;

/**
 * The present values and bounds, and the inferences that narrow them. Each inference uses up
 * `reason`, or else takes a cue for `Propagator.explain`. It returns false on a conflict.
 */
export class Domains {
  readonly integers: IntegerTrail;
  readonly literals: Literals;
  readonly reason: Reason;
  readonly explainer: Explainer;
  /** The index of the propagator that is running. */
  running = 0;
  /** By variable: the entry that implied it. */
  private entries: Int32Array = new Int32Array(0);

  constructor(
    solver: SatSolver,
    readonly trail: Trail,
    private readonly propagators: readonly Propagator[],
    private readonly audit: Audit | undefined,
  ) {
    this.integers = new IntegerTrail(trail);
    this.literals = new Literals(solver, trail, this.integers);
    this.reason = new Reason(trail, this.integers);
    const { integers, literals, reason } = this;
    this.explainer = new Explainer(trail, integers, literals, reason, propagators, solver.meter);
  }

  isTrue(literal: number): boolean {
    return this.trail.values[literal] > 0;
  }

  isFalse(literal: number): boolean {
    return this.trail.values[literal] < 0;
  }

  lower(integer: Integer): number {
    return this.integers.lowers[integer];
  }

  upper(integer: Integer): number {
    return 0 - this.integers.lowers[minus(integer)];
  }

  setTrue(literal: number, cue?: number): boolean {
    const value = this.trail.values[literal];
    if (value > 0) return this.skip();
    if (this.audit) this.report(cue, 0, negate(literal), 0);
    if (value < 0) return this.contradict(cue, 0, negate(literal), 0);
    this.imply(literal, this.integers.addEntry(this.causeOf(cue), cue ?? this.explainer.keep()));
    return true;
  }

  /** Sets a literal that follows from one true literal, which costs less than any other reason. */
  setTrueBy(literal: number, cause: number): boolean {
    if (this.audit || this.trail.values[literal] !== 0) {
      this.reason.addLiteral(cause);
      if (this.trail.values[literal] !== 0) return this.setTrue(literal);
      this.report(undefined, 0, negate(literal), 0);
      this.skip();
    }
    this.reason.places[variableOf(literal)] = this.trail.trailSize;
    this.trail.implyBy(literal, cause);
    return true;
  }

  setLower(integer: Integer, bound: number, cue?: number): boolean {
    const { integers, literals } = this;
    const lower = integers.lowers[integer];
    if (bound <= lower) return this.skip();
    const upper = this.upper(integer);
    const needed = Math.min(bound, upper + 1);
    if (this.audit) this.report(cue, needed, ~minus(integer), 1 - needed);
    if (bound > upper) return this.contradict(cue, needed, ~minus(integer), -upper);
    const literal = literals.strongestUpTo(integer, bound);
    const value = literal === NONE ? 1 : this.trail.values[literal];
    if (value < 0) return this.contradict(cue, literals.boundOf(literal), negate(literal), 0);
    const entry = integers.raise(integer, bound, this.causeOf(cue), cue ?? this.explainer.keep());
    if (value === 0 && literals.boundOf(literal) > lower) this.imply(literal, entry);
    return true;
  }

  /** With a cue, `explain` is asked for a lower bound of −x. */
  setUpper(integer: Integer, bound: number, cue?: number): boolean {
    return this.setLower(minus(integer), -bound, cue);
  }

  /** States that the reason cannot hold. It returns false. */
  fail(cue?: number): boolean {
    return this.setTrue(negate(this.literals.truth), cue);
  }

  /** Pushes the rest of the clause that implies a literal. */
  explain(literal: number, clause: IntStack): void {
    const entry = this.entries[variableOf(literal)];
    const isBound = this.integers.integers[entry] !== NONE;
    this.explainer.recall(entry, isBound ? this.literals.boundOf(literal) : 0);
    this.explainer.writeClause(this.integers.positions[entry], clause);
  }

  /** Makes room for the variables that the solver has gained. */
  fitVariables(): void {
    const { length } = this.trail.levels;
    if (length === this.entries.length) return;
    this.entries = resized(this.entries, length);
    this.reason.places = resized(this.reason.places, length);
  }

  private imply(literal: number, entry: number): void {
    this.fitVariables();
    this.entries[variableOf(literal)] = entry;
    this.reason.places[variableOf(literal)] = this.trail.trailSize;
    this.trail.imply(literal);
  }

  private causeOf(cue: number | undefined): number {
    return cue === undefined ? STORED : this.running;
  }

  private skip(): boolean {
    this.reason.size = 0;
    return true;
  }

  /** Leaves in `reason` the premises of an inference, and one more that contradicts it. */
  private contradict(cue: number | undefined, needed: number, key: number, bound: number): boolean {
    this.reason.rewindTo(this.integers.size);
    if (cue !== undefined) this.propagators[this.running].explain?.(cue, this.reason, needed);
    this.reason.add(key, bound);
    return false;
  }

  private report(cue: number | undefined, needed: number, key: number, bound: number): void {
    const { size } = this.reason;
    this.contradict(cue, needed, key, bound);
    this.audit?.(this, this.propagators[this.running], cue);
    this.reason.size = size;
  }
}
