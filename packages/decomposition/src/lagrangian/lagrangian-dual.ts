import {
  type ConcaveOracle,
  type Context,
  type Cut,
  type DualSolver,
  FREE,
  inUserTerms,
  type Limits,
  type Task,
} from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { PartSolver } from './part-solver.js';
import { Subproblems } from './subproblems.js';

/** Between two attempts at a proof at the root, the heuristic oracle gets this many times the work of one. */
const HEURISTIC_WORK_PER_PROOF = 3;
/** The first attempt waits for this much work, in which the prices of a small formula settle. */
const FIRST_PROOF_DUE = 5e6;
/** Where no bound can be reported on the way, attempts leave this part of the limits unused. */
const RESERVE = 0.2;
/** Costs are whole, so a value this near the cutoff proves it, with room for rounded prices. */
const CEILING_MARGIN = 0.4;
/** The heuristic oracle overestimates, and prices get rounded, so aim this part past the cutoff. */
const OVERSHOOT = 0.01;
/** The heuristic oracle is inexact, so stop after this many rounds with no better estimate. */
const PATIENCE = 40;
const LEAST_TOLERANCE = 0.05;
/** The tolerance, as a part of the value or of the gap to the cutoff, whichever is less. */
const ROOT_PRECISION = { value: 5e-4, gap: 0.01 };
const INNER_PRECISION = { value: 5e-3, gap: 0.1 };

/** All that the nodes of one search have in common. */
export interface SearchState {
  readonly context: Context;
  readonly decomposition: Decomposition;
  readonly solver: PartSolver;
  readonly dual: DualSolver;
  /** The most rounds at a node. */
  readonly rounds: number;
  readonly metrics: { rounds: number; proofs: number };
}

export interface NodeRequest {
  /** 0, 1 or `FREE` for each variable. */
  readonly values: Int8Array;
  /** The result at an ancestor, for a warm start. */
  readonly parent?: NodeDualResult;
  /** No higher bound is of use. */
  readonly cutoff?: number;
  /** The caller will branch, so a costly proof is wanted only if it may reach the cutoff. */
  readonly mayDeferProof?: boolean;
  /** Hears of the bound each time that a part's proof ends. */
  onBound?(bound: number): void;
}

export interface NodeDualResult {
  /** The best multipliers found, in the coordinates of `PriceSpace`. */
  readonly point: Float64Array;
  /** No completion of the values costs less. `Infinity` when there is none. */
  readonly bound: number;
  /** The literal to branch on, or −1 when no shared variable is free. */
  readonly literal: number;
  /** A part could not be solved within its limits. */
  readonly isUnfinished: boolean;
}

/** The cost to beat, in the units of the decomposed formula. */
export function cutoffOf({ context, decomposition }: SearchState): number {
  const { best } = context;
  const { constant, softWeight, objective } = decomposition.formula;
  // Coarsening multiplies the objective's scale by the unit of the coarse weights.
  const unit = objective.scale / context.formula.objective.scale;
  return Number(best ? (best.cost + unit - 1n) / unit : constant + softWeight + 1n);
}

/**
 * The Lagrangian dual at one node: maximise L over its multipliers, the prices (Hanada and
 * Hirayama, "An Effect of the Bundle Method in Multi-MaxSAT"). Any solution of a part gives a valid
 * cut, so most rounds call a heuristic oracle, whose estimate of L may be too high. Only a proof,
 * which is a call of the exact oracle, gives a bound.
 */
export class LagrangianDual implements ConcaveOracle {
  readonly dimension: number;
  readonly terms: number[][];
  readonly lower: number[];
  readonly upper: number[];
  /** The best point so far, where a dual solver starts. */
  start: Float64Array;
  private readonly parts: Subproblems;
  private readonly constant: number;
  private readonly isRoot: boolean;
  private estimate = -Infinity;
  private rounds = 0;
  /** Some point has been better than the first. */
  private hasGained = false;
  private lastGain = { estimate: -Infinity, round: 0 };
  /** The count of the solver's work at which the next attempt at a proof is due. */
  private dueAt: number;

  constructor(
    private readonly state: SearchState,
    private readonly request: NodeRequest,
  ) {
    const { context, decomposition, solver } = state;
    const { space, formula } = decomposition;
    const isFree = (i: number): boolean => request.values[space.variables[i]] === FREE;
    this.dimension = space.variables.length;
    this.terms = space.terms;
    this.upper = space.radii.map((x, i) => (isFree(i) ? (formula.hardCount ? Infinity : x) : 0));
    this.lower = this.upper.map((x) => -x);
    this.start = request.parent?.point.map((x, i) => (isFree(i) ? x : 0)) ?? space.origin;
    this.constant = Number(formula.constant);
    this.isRoot = !request.parent;
    this.parts = new Subproblems(context, decomposition, solver, request.values);
    this.parts.bound = request.parent?.bound ?? this.constant;
    this.dueAt = solver.work + FIRST_PROOF_DUE;
  }

  get ceiling(): number {
    const overshoot = this.state.solver.isHeuristic ? OVERSHOOT : 0;
    return (1 + overshoot) * (this.cutoff - this.constant) - CEILING_MARGIN;
  }

  get tolerance(): number {
    const { value, gap } = this.isRoot ? ROOT_PRECISION : INNER_PRECISION;
    const least = Math.min(value * this.estimate, gap * (this.ceiling - this.estimate));
    return Math.max(LEAST_TOLERANCE, least);
  }

  /** Finds the best Lagrangian bound on the completions of the node's values. */
  *solve(): Task<NodeDualResult> {
    const { parts } = this;
    if (this.upper.every((x) => x === 0)) yield* this.prove(this.start);
    else for (let again = true; again && !this.isDone; ) again = yield* this.maximizeAndProve();
    const { bound, isUnfinished } = parts;
    return { point: this.start, bound, isUnfinished, literal: parts.average.mostFractional() };
  }

  /** One round: an oracle call for the dual solver. */
  *evaluate(point: Float64Array): Task<Cut[] | undefined> {
    if (this.isDone) return undefined;
    const { parts } = this;
    const { context, solver, metrics } = this.state;
    const { isHeuristic } = solver;
    if (isHeuristic && this.rounds > this.lastGain.round + this.patience) return undefined;
    if (isHeuristic) yield* parts.solveHeuristically(point);
    if (!isHeuristic || parts.estimate(point) === Infinity) yield* this.prove(point);
    if (this.rounds === 0 || parts.estimate(point) >= parts.estimate(this.start))
      this.start = point;
    if (this.isProofDue) yield* this.deepen(this.start);
    this.estimate = parts.estimate(this.start);
    if (this.estimate > this.lastGain.estimate + this.tolerance) {
      this.hasGained ||= this.rounds > 0;
      this.lastGain = { estimate: this.estimate, round: this.rounds };
    }
    const cuts = parts.cutsAt(point);
    this.rounds++;
    metrics.rounds++;
    context.note(metrics);
    if (this.isRoot) this.noteEstimate();
    yield 4 * parts.lookupWork;
    if (this.isRoot && Number.isInteger(Math.log2(this.rounds))) yield* parts.recoverPrimal();
    return cuts;
  }

  /** Returns whether to run again: the proof found solutions that the heuristic oracle missed. */
  private *maximizeAndProve(): Task<boolean> {
    const { parts } = this;
    const { context, dual, solver } = this.state;
    parts.resendCuts();
    this.lastGain = { estimate: -Infinity, round: this.rounds };
    const { calls } = yield* dual.maximize(context, this);
    if (parts.bound < this.cutoff) yield* parts.recoverPrimal();
    if (parts.isProvenAt(this.start) || parts.bound >= this.cutoff) return false;
    const estimated = parts.estimate(this.start);
    const mayClose = this.constant + estimated > this.cutoff - 1;
    const mayGain = this.constant + estimated > parts.bound + this.tolerance;
    const isDeferred = this.request.mayDeferProof && solver.isHeuristic;
    if (!mayClose && (isDeferred || !mayGain)) return false;
    yield* this.prove(this.start);
    this.estimate = parts.estimate(this.start);
    return calls > 0 && !parts.isUnfinished && this.estimate < estimated - this.tolerance;
  }

  private get cutoff(): number {
    return Math.min(this.request.cutoff ?? Infinity, cutoffOf(this.state));
  }

  /**
   * Kelley's method makes several calls for each coordinate before its first gain, and pauses
   * between later ones. Only the root is worth that wait.
   */
  private get patience(): number {
    if (!this.isRoot) return PATIENCE;
    return this.hasGained ? PATIENCE + this.dimension : Infinity;
  }

  private get isDone(): boolean {
    const { isUnfinished, bound } = this.parts;
    if (isUnfinished && !this.state.solver.isHeuristic) return true;
    return bound >= this.cutoff || this.rounds >= this.state.rounds;
  }

  private get isProofDue(): boolean {
    const { parts, start } = this;
    if (!this.isRoot || !this.request.onBound || this.state.solver.work < this.dueAt) return false;
    const mayGain = this.constant + parts.estimate(start) > parts.bound + this.tolerance;
    return mayGain && !parts.isProvenAt(start);
  }

  /**
   * A caller that hears of each bound loses nothing by a stop. Its attempts ignore the stage's
   * limits, so a longer run repeats a shorter one and goes on, and can never end lower.
   */
  private get attemptLimits(): Partial<Limits> {
    if (this.request.onBound) return {};
    const { context, decomposition } = this.state;
    const { work, seconds } = context.remaining;
    const share = (1 - RESERVE) / decomposition.parts.length;
    return { work: share * work, seconds: share * seconds };
  }

  /** The bound that a proof would give if the heuristic oracle has missed nothing. */
  private noteEstimate(): void {
    const { context, decomposition } = this.state;
    const { objective } = decomposition.formula;
    context.note({ estimate: inUserTerms(objective, this.constant + this.estimate) });
  }

  /** A proof at this point will do if its value is above this. */
  private sufficientValueAt(point: Float64Array): number {
    if (!this.state.solver.isHeuristic) return Infinity;
    const estimate = this.parts.estimate(point);
    const closing = this.cutoff - this.constant - 1;
    return estimate > closing ? (closing + estimate) / 2 : estimate - this.tolerance;
  }

  private *prove(point: Float64Array): Task {
    const { parts } = this;
    while (!parts.isProvenAt(point) && parts.bound < this.cutoff) yield* this.deepen(point);
  }

  private *deepen(point: Float64Array): Task {
    const { parts, request } = this;
    const { context, solver, metrics } = this.state;
    const estimated = parts.estimate(point);
    const before = solver.work;
    metrics.proofs++;
    context.note(metrics);
    const report = (): void => request.onBound?.(parts.bound);
    yield* parts.deepen(point, this.sufficientValueAt(point), this.attemptLimits, report);
    if (parts.estimate(point) < estimated - this.tolerance) solver.strengthenHeuristic();
    else if (point === this.start) yield* parts.refine(this.sufficientValueAt(point));
    this.dueAt = solver.work + HEURISTIC_WORK_PER_PROOF * (solver.work - before);
  }
}
