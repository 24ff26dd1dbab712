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
import { Restriction } from './restriction.js';

/** Between two proofs at the root, scouts work this many times as long as a proof takes. */
const SCOUTING_PER_PROOF = 3;
/** A proof is also due when the stage's limits have shrunk to this part since the last one. */
const DUE_AT_REMAINING = 0.7;
/** Costs are whole, so a value this near the cutoff proves it, with room for rounded prices. */
const CEILING_MARGIN = 0.4;
/** Scouts aim this part beyond the cutoff, which leaves room for coarse prices and for misses. */
const OVERSHOOT = 0.01;
/** Scouts that miss keep a dual solver from converging, so it gets this many rounds for a record. */
const PATIENCE = 40;
const LEAST_TOLERANCE = 0.05;
/** The tolerance, as a part of the value or of the gap to the cutoff, whichever is less. */
const ROOT_PRECISION = { value: 5e-4, gap: 0.01 };
const INNER_PRECISION = { value: 5e-3, gap: 0.1 };

/** All that the nodes of one search have in common. */
export interface Campaign {
  readonly context: Context;
  readonly decomposition: Decomposition;
  readonly solver: PartSolver;
  readonly dual: DualSolver;
  /** The most rounds at a node. */
  readonly rounds: number;
  readonly metrics: { rounds: number; proofs: number };
}

export interface Goal {
  /** 0, 1 or `FREE` for each variable. */
  readonly values: Int8Array;
  /** The outcome at an enclosing node, to start from. */
  readonly from?: Summit;
  /** No higher bound is of use. */
  readonly cutoff?: number;
  /** The caller will branch, so a costly proof is wanted only if it may reach the cutoff. */
  readonly mayDefer?: boolean;
  onBound?(bound: number): void;
}

export interface Summit {
  readonly point: Float64Array;
  /** No completion of the values costs less. `Infinity` when there is none. */
  readonly bound: number;
  /** The literal to branch on, or −1 when no shared variable is free. */
  readonly literal: number;
  /** A part could not be solved within its limits. */
  readonly isTooHard: boolean;
}

/** The cost to beat, in the units of the decomposed formula. */
export function cutoffOf({ context, decomposition }: Campaign): number {
  const { best } = context;
  const { constant, softWeight, objective } = decomposition.formula;
  // Coarsening multiplies the objective's scale by the unit of the coarse weights.
  const unit = objective.scale / context.formula.objective.scale;
  return Number(best ? (best.cost + unit - 1n) / unit : constant + softWeight + 1n);
}

/**
 * The Lagrangian function at one node. Any solution of a part gives a valid cut, so brief local
 * searches steer the prices, and the exact solver runs only now and then, to prove the best point.
 */
class Ascent implements ConcaveOracle {
  readonly dimension: number;
  readonly terms: number[][];
  readonly lower: number[];
  readonly upper: number[];
  /** The best point so far, where a dual solver starts. */
  start: Float64Array;
  private readonly node: Restriction;
  private readonly constant: number;
  private estimate = -Infinity;
  private proven: Float64Array | undefined;
  private rounds = 0;
  private record = { estimate: -Infinity, round: 0 };
  private lastProof: Limits & { readonly spent: number };

  constructor(
    private readonly campaign: Campaign,
    private readonly goal: Goal,
  ) {
    const { context, decomposition, solver } = campaign;
    const { space, formula } = decomposition;
    const isFree = (i: number): boolean => goal.values[space.variables[i]] === FREE;
    this.dimension = space.variables.length;
    this.terms = space.terms;
    this.upper = space.reach.map((x, i) => (isFree(i) ? (formula.hardCount ? Infinity : x) : 0));
    this.lower = this.upper.map((x) => -x);
    this.start = goal.from?.point.map((x, i) => (isFree(i) ? x : 0)) ?? space.origin;
    this.constant = Number(formula.constant);
    this.node = new Restriction(context, decomposition, solver, goal.values);
    this.node.bound = goal.from?.bound ?? this.constant;
    this.lastProof = { ...context.remaining, spent: solver.work };
  }

  get ceiling(): number {
    const overshoot = this.campaign.solver.isScouting ? OVERSHOOT : 0;
    return (1 + overshoot) * (this.cutoff - this.constant) - CEILING_MARGIN;
  }

  get tolerance(): number {
    const { value, gap } = this.goal.from ? INNER_PRECISION : ROOT_PRECISION;
    const least = Math.min(value * this.estimate, gap * (this.ceiling - this.estimate));
    return Math.max(LEAST_TOLERANCE, least);
  }

  *climb(): Task<Summit> {
    const { node } = this;
    if (this.upper.every((x) => x === 0)) yield* this.prove(this.start);
    else for (let again = true; again && !this.isOver; ) again = yield* this.isMisled();
    const { bound, isTooHard } = node;
    return { point: this.start, bound, isTooHard, literal: node.ballot.mostDisputed() };
  }

  /** One round. */
  *evaluate(point: Float64Array): Task<Cut[] | undefined> {
    if (this.isOver) return undefined;
    const { node } = this;
    const { context, solver, metrics } = this.campaign;
    const { isScouting } = solver;
    if (isScouting && this.rounds > this.record.round + PATIENCE) return undefined;
    if (isScouting) yield* node.scout(point);
    if (!isScouting || node.estimate(point) === Infinity) yield* this.prove(point);
    if (this.rounds === 0 || node.estimate(point) >= node.estimate(this.start)) this.start = point;
    if (this.isProofDue) yield* this.prove(this.start);
    this.estimate = node.estimate(this.start);
    if (this.estimate > this.record.estimate + this.tolerance) {
      this.record = { estimate: this.estimate, round: this.rounds };
    }
    const cuts = node.cutsAt(point);
    this.rounds++;
    metrics.rounds++;
    context.note(metrics);
    if (!this.goal.from) this.noteEstimate();
    yield 4 * node.lookupWork;
    if (!this.goal.from && Number.isInteger(Math.log2(this.rounds))) yield* node.recover();
    return cuts;
  }

  /** Maximises, proves the best point, and tells whether that gained, but less than hoped. */
  private *isMisled(): Task<boolean> {
    const { node } = this;
    const { context, dual, solver } = this.campaign;
    node.retell();
    this.record = { estimate: -Infinity, round: this.rounds };
    const { calls } = yield* dual.maximize(context, this);
    if (node.bound < this.cutoff) yield* node.recover();
    if (this.start === this.proven || node.bound >= this.cutoff) return false;
    const hoped = node.estimate(this.start);
    const mayClose = this.constant + hoped > this.cutoff - 1;
    if (this.goal.mayDefer && solver.isScouting && !mayClose) return false;
    const before = this.proven ? node.bound : -Infinity;
    yield* this.prove(this.start);
    this.estimate = node.estimate(this.start);
    return calls > 0 && node.bound > before && this.estimate < hoped - this.tolerance;
  }

  private get cutoff(): number {
    return Math.min(this.goal.cutoff ?? Infinity, cutoffOf(this.campaign));
  }

  private get isOver(): boolean {
    const { isTooHard, bound } = this.node;
    return isTooHard || bound >= this.cutoff || this.rounds >= this.campaign.rounds;
  }

  private get isProofDue(): boolean {
    const { node, lastProof, start } = this;
    const { context, solver } = this.campaign;
    if (start === this.proven || this.constant + node.estimate(start) <= node.bound) return false;
    const { work, seconds } = context.remaining;
    if (work < DUE_AT_REMAINING * lastProof.work) return true;
    if (seconds < DUE_AT_REMAINING * lastProof.seconds) return true;
    return !this.goal.from && solver.work - lastProof.spent > SCOUTING_PER_PROOF * solver.proofWork;
  }

  /** The bound that a proof would give if the scouts have missed nothing. */
  private noteEstimate(): void {
    const { context, decomposition } = this.campaign;
    const { objective } = decomposition.formula;
    context.note({ estimate: inUserTerms(objective, this.constant + this.estimate) });
  }

  /** A proof at this point will do if its value is above this. */
  private enoughAt(point: Float64Array): number {
    if (!this.campaign.solver.isScouting) return Infinity;
    const estimate = this.node.estimate(point);
    const closing = this.cutoff - this.constant - 1;
    return estimate > closing ? (closing + estimate) / 2 : estimate - this.tolerance;
  }

  private *prove(point: Float64Array): Task {
    const { context, solver, metrics } = this.campaign;
    const hoped = this.node.estimate(point);
    yield* this.node.prove(point, this.enoughAt(point));
    if (this.node.estimate(point) < hoped - this.tolerance) solver.scoutHarder();
    this.lastProof = { ...context.remaining, spent: solver.work };
    this.proven = point;
    metrics.proofs++;
    context.note(metrics);
    this.goal.onBound?.(this.node.bound);
  }
}

/** Finds the best Lagrangian bound on the completions of the goal's values. */
export function climb(campaign: Campaign, goal: Goal): Task<Summit> {
  return new Ascent(campaign, goal).climb();
}
