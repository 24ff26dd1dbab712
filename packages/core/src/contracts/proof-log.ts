import type { Assignment } from '../formula/literal.js';
import type { Simplified } from './stages.js';

/** A constraint of the proof, by its id, times a positive factor. */
export type Multiple = readonly [constraint: number, factor: bigint];

/** Σ coefficient·literal ≥ `degree`. With no coefficients, each is 1. */
export interface Inequality {
  readonly literals: ArrayLike<number>;
  readonly coefficients?: ArrayLike<number>;
  readonly degree: number;
}

/** The two halves of "`literal` is true just when at least k of n inputs are". */
export interface Definition {
  /** k·¬literal + Σ inputs ≥ k */
  readonly implies: number;
  /** (n − k + 1)·literal + Σ ¬inputs ≥ n − k + 1 */
  readonly impliedBy: number;
}

/** How a simplified formula follows from its original, in the simplifier's own literals. */
export interface Derivation {
  /** The original variable behind each new one. */
  readonly variables: ArrayLike<number>;
  /** For each new soft clause, in order, its selector. A unit clause's is its own literal. */
  readonly selectors: ArrayLike<number>;
  /** These add up to: the original cost is at least the new cost. */
  readonly reformulation: readonly Multiple[];
}

/**
 * One stage's part of the run's proof. Its literals are those of `context.formula`, and any
 * further variable is the stage's own. A method that derives a constraint returns its id.
 *
 * The proof starts with the hard clauses, and each soft clause has a selector that implies it.
 * The cost is the formula's constant plus the weights of the false selectors. A reformulation is
 * a list of constraints that add up to "cost ≥ bound + Σ weight·literal", with no negative weight.
 */
export interface ProofLog {
  /** Makes an unused literal the selector of a soft clause. A unit clause is its own selector. */
  select(clause: number, literal: number): void;
  /** The first `size` literals, as a clause that follows by reverse unit propagation. */
  addClause(literals: ArrayLike<number>, size?: number): number;
  /** The same for an inequality. `hints`, if given, are all that must propagate, in order. */
  addInequality(inequality: Inequality, hints?: readonly number[]): number;
  /** Makes an unused literal true just when at least `count` of the inputs are. */
  define(literal: number, inputs: readonly number[], count: number): Definition;
  /** Cutting planes: adds the constraints and "literal ≥ 0" for each axiom, then divides. */
  combine(constraints: readonly Multiple[], divisor?: number, axioms?: readonly number[]): number;
  delete(constraints: readonly number[]): void;
  /**
   * Keeps only the assignments that cost less than this solution. With the reformulation, that
   * gives the constraint returned: bound + Σ weight·literal < the solution's cost.
   */
  cutOff(solution: Assignment, reformulation: readonly Multiple[]): number;
  /**
   * Goes before `context.prove`. The reformulation, which for `infeasible` is a contradiction, is
   * asked for once, when the run has ended, and only if this is still the best bound.
   */
  certify(bound: bigint | 'infeasible', reformulation: () => readonly Multiple[]): void;
  /** Lets the stages after a simplifier log. Each new hard clause must be in the proof by now. */
  handOver(simplified: Simplified, derivation: Derivation): void;
}

/** Where a formula's clauses stand in its file. Places count all clauses, from 1. */
export interface ClausePlaces {
  /** The hard clauses, and the soft ones that are not units. */
  readonly constraintCount: number;
  /** The place of each soft clause of the formula, in order. */
  readonly soft: ArrayLike<number>;
  /** The soft clauses that the formula lacks, units aside: empty, weightless or always true. */
  readonly dropped: readonly { place: number; weight: bigint; isTautology: boolean }[];
  /** The file is plain CNF, with no objective. */
  readonly isDecision: boolean;
}

export interface ProofOutput {
  /** Gets the proof's text piece by piece, and may keep each piece. */
  write(bytes: Uint8Array): void;
  readonly places: ClausePlaces;
}
