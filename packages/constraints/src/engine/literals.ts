import { literalOf, negate, variableOf } from '@pincer/core';
import { resized, type SatSolver, type Trail } from '@pincer/sat';
import { type IntegerTrail, NONE } from './integer-trail.js';
import { type Integer, minus } from './propagator.js';
import { rankIn } from './rank.js';

/** The literals [x ≥ bound] of one integer x, by rising bound. */
interface Ladder {
  readonly bounds: number[];
  readonly literals: number[];
}

/**
 * Literals for the bounds and values of integers, made on demand (Feydy and Stuckey, "Lazy Clause
 * Generation Reengineered"). Binary clauses link each bound to its neighbours.
 */
export class Literals {
  /** A literal that is always true. */
  readonly truth: number;
  /** By literal: one more than the integer that it bounds from below, or 0. */
  private owners: Int32Array = new Int32Array(0);
  private bounds: Float64Array = new Float64Array(0);
  private readonly ladders: (Ladder | undefined)[] = [];
  private readonly valueLiterals = new Map<Integer, Map<number, number>>();

  constructor(
    private readonly solver: SatSolver,
    private readonly trail: Trail,
    private readonly integers: IntegerTrail,
  ) {
    this.truth = literalOf(solver.addVariable());
    solver.addClause([this.truth]);
  }

  /** The integer x of a literal [x ≥ bound], or `NONE`. */
  integerOf(literal: number): Integer {
    return literal < this.owners.length ? this.owners[literal] - 1 : NONE;
  }

  boundOf(literal: number): number {
    return this.bounds[literal];
  }

  /**
   * The literal [x ≥ bound]. To make one that the present bounds decide, the solver goes back to
   * level 0, so during search ask only for lower < bound ≤ upper. A new one is tried false first.
   */
  atLeast(integer: Integer, bound: number): number {
    const { lowers, rootLowers } = this.integers;
    if (bound <= rootLowers[integer]) return this.truth;
    if (-bound < rootLowers[minus(integer)]) return negate(this.truth);
    const known = this.strongestUpTo(integer, bound);
    if (known !== NONE && this.bounds[known] === bound) return known;
    if (bound <= lowers[integer] || -bound < lowers[minus(integer)]) this.trail.backtrack(0);
    const literal = literalOf(this.solver.addVariable());
    this.link(integer, bound, literal);
    return literal;
  }

  atMost(integer: Integer, bound: number): number {
    return negate(this.atLeast(integer, bound + 1));
  }

  /** The literal [x = value]. Ask for it between searches, not during one. */
  equals(integer: Integer, value: number): number {
    if (integer & 1) return this.equals(minus(integer), -value);
    const values = this.valueLiterals.get(integer) ?? new Map<number, number>();
    this.valueLiterals.set(integer, values);
    const literal = values.get(value) ?? this.makeEquality(integer, value);
    values.set(value, literal);
    return literal;
  }

  /** Makes a literal stand for [x ≥ bound], which has none yet and which the bounds leave open. */
  link(integer: Integer, bound: number, literal: number): void {
    const weaker = this.strongestUpTo(integer, bound);
    const stronger = this.weakestFrom(integer, bound);
    this.insert(integer, bound, literal);
    this.insert(minus(integer), 1 - bound, negate(literal));
    if (weaker !== NONE) this.solver.addClause([negate(literal), weaker]);
    if (stronger !== NONE) this.solver.addClause([literal, negate(stronger)]);
  }

  /** The existing literal [x ≥ b] with the greatest b ≤ bound, or `NONE`. */
  strongestUpTo(integer: Integer, bound: number): number {
    const ladder = this.ladders[integer];
    if (!ladder) return NONE;
    const rank = rankIn(ladder.bounds, bound);
    return rank === 0 ? NONE : ladder.literals[rank - 1];
  }

  /** The existing literal [x ≥ b] with the least b ≥ bound, or `NONE`. */
  weakestFrom(integer: Integer, bound: number): number {
    const ladder = this.ladders[integer];
    if (!ladder) return NONE;
    const rank = rankIn(ladder.bounds, bound - 1);
    return rank === ladder.literals.length ? NONE : ladder.literals[rank];
  }

  private makeEquality(integer: Integer, value: number): number {
    const above = this.atLeast(integer, value);
    const below = this.atMost(integer, value);
    if (above === this.truth || below === negate(this.truth)) return below;
    if (below === this.truth || above === negate(this.truth)) return above;
    const literal = literalOf(this.solver.addVariable());
    this.solver.addClause([negate(literal), above]);
    this.solver.addClause([negate(literal), below]);
    this.solver.addClause([literal, negate(above), negate(below)]);
    return literal;
  }

  private insert(integer: Integer, bound: number, literal: number): void {
    if (literal >= this.owners.length) {
      this.owners = resized(this.owners, 4 * variableOf(literal) + 4);
      this.bounds = resized(this.bounds, this.owners.length);
    }
    this.owners[literal] = integer + 1;
    this.bounds[literal] = bound;
    while (this.ladders.length <= integer) this.ladders.push(undefined);
    const ladder = this.ladders[integer] ?? { bounds: [], literals: [] };
    this.ladders[integer] = ladder;
    const rank = rankIn(ladder.bounds, bound);
    ladder.bounds.splice(rank, 0, bound);
    ladder.literals.splice(rank, 0, literal);
    this.solver.meter.add(30 + (ladder.bounds.length >> 4));
  }
}
