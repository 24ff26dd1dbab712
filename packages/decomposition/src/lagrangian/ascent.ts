import {
  type ConcaveOracle,
  type Context,
  type Cut,
  coarsen,
  type DualSolver,
  FREE,
  type Limits,
  type Task,
} from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import { type PartSettings, PartSolver } from './part-solver.js';
import { Restriction } from './restriction.js';

/** Between two proofs, scouts work this many times as long as a proof takes. */
const SCOUTING_PER_PROOF = 3;
/** A proof is also due when the stage's limits have shrunk to this part since the last one. */
const DUE_AT_REMAINING = 0.7;
/** Until a proof has been seen, it is taken to cost this many rounds of scouting. */
const ASSUMED_PROOF_ROUNDS = 8;
/** Parts this small are solved sooner than scouted. */
const TINY_VARIABLES = 16;
/** Costs are whole, so a value this near the cutoff proves it, with room for rounded prices. */
const CEILING_MARGIN = 0.4;
const LEAST_TOLERANCE = 0.05;
/** The tolerance, as a part of the value or of the gap to the cutoff, whichever is less. */
const ROOT_PRECISION = { value: 5e-4, gap: 0.01 };
const INNER_PRECISION = { value: 5e-3, gap: 0.1 };

export interface AscentSettings extends PartSettings {
  readonly rounds: number;
}

export interface Climb {
  /** 0, 1 or `FREE` for each variable. */
  readonly values: Int8Array;
  /** The outcome at an enclosing node, to start from. */
  readonly from?: Summit;
  /** No higher bound is of use. */
  readonly cutoff?: number;
  onBound?(bound: number): void;
}

export interface Summit {
  readonly point: Float64Array;
  /** No completion of the values costs less. `Infinity` when there is none. */
  readonly bound: number;
  /** The literal to branch on, or −1 when no shared variable is free. */
  readonly literal: number;
  /** False when a part was too hard to finish. */
  readonly isExact: boolean;
}

/**
 * Maximises the Lagrangian bound. Any solution of a part gives a valid cut, so brief local searches
 * steer the prices, and the exact solver runs only now and then, to prove the best point so far.
 */
export class Ascent {
  readonly metrics = { rounds: 0, proofs: 0 };
  private readonly solver: PartSolver;
  private readonly literalCount: number;
  /** The work of the latest proof. */
  private proofWork: number;

  constructor(
    private readonly context: Context,
    readonly decomposition: Decomposition,
    private readonly dual: DualSolver,
    private readonly settings: AscentSettings,
  ) {
    this.solver = new PartSolver(context, decomposition, settings);
    this.literalCount = decomposition.formula.literals.length;
    const areTiny = decomposition.parts.every((part) => part.variables.length <= TINY_VARIABLES);
    this.proofWork = areTiny ? 0 : ASSUMED_PROOF_ROUNDS * this.scoutWork;
  }

  /** The cost to beat, in the units of the decomposed formula. */
  get cutoff(): number {
    const { best, formula } = this.context;
    const { unit } = coarsen(formula);
    const { constant, softWeight } = this.decomposition.formula;
    return Number(best ? (best.cost + unit - 1n) / unit : constant + softWeight + 1n);
  }

  private get scoutWork(): number {
    return this.solver.scouting * this.literalCount;
  }

  *climb({ values, from, cutoff: given = Infinity, onBound }: Climb): Task<Summit> {
    const { context, decomposition, solver, metrics } = this;
    const { space, formula } = decomposition;
    const node = new Restriction(context, decomposition, solver, values);
    node.bound = Math.max(node.bound, from?.bound ?? 0);
    const isFree = (i: number): boolean => values[space.variables[i]] === FREE;
    let best: Float64Array = Float64Array.from(
      space.variables,
      (_, i) => (isFree(i) && from?.point[i]) || 0,
    );
    let bestEstimate = -Infinity;
    let proven: Float64Array | undefined;
    let rounds = 0;
    let lastProof: Limits & { spent: number } = { ...context.remaining, spent: solver.work };

    const cutoff = (): number => Math.min(given, this.cutoff);
    const ceiling = (): number => cutoff() - Number(formula.constant) - CEILING_MARGIN;
    const tolerance = (): number => {
      const { value, gap } = from ? INNER_PRECISION : ROOT_PRECISION;
      const least = Math.min(value * bestEstimate, gap * (ceiling() - bestEstimate));
      return Math.max(LEAST_TOLERANCE, least);
    };
    const isOver = (): boolean =>
      node.bound >= cutoff() || rounds >= this.settings.rounds || (!!proven && !node.isExact);
    const isProofDue = (): boolean => {
      const { work, seconds } = context.remaining;
      if (work < DUE_AT_REMAINING * lastProof.work) return true;
      if (seconds < DUE_AT_REMAINING * lastProof.seconds) return true;
      return !from && solver.work - lastProof.spent > SCOUTING_PER_PROOF * this.proofWork;
    };
    const prove = function* (this: Ascent, point: Float64Array): Task {
      const before = solver.work;
      yield* node.prove(point);
      this.proofWork = solver.work - before;
      lastProof = { ...context.remaining, spent: solver.work };
      proven = point;
      metrics.proofs++;
      onBound?.(node.bound);
    }.bind(this);

    const evaluate = function* (this: Ascent, point: Float64Array): Task<Cut[] | undefined> {
      if (isOver()) return undefined;
      const isScouting = this.scoutWork > 0 && this.proofWork > this.scoutWork;
      if (isScouting) yield* node.scout(point);
      if (!isScouting || node.estimate(point) === Infinity) yield* prove(point);
      const estimate = node.estimate(point);
      if (rounds === 0 || estimate >= node.estimate(best)) best = point;
      const isGain = node.estimate(best) + Number(formula.constant) > node.bound;
      if (best !== proven && isGain && isProofDue()) yield* prove(best);
      bestEstimate = node.estimate(best);
      const cuts = node.cutsAt(point);
      rounds++;
      metrics.rounds++;
      context.note(metrics);
      yield 8 * node.lookupWork;
      if (!from && Number.isInteger(Math.log2(rounds))) yield* node.recover();
      return cuts;
    }.bind(this);

    const reach = space.reach.map((x, i) => (isFree(i) ? (formula.hardCount ? Infinity : x) : 0));
    if (reach.every((x) => x === 0)) yield* prove(best);
    else {
      for (let isMisled = true; isMisled && !isOver(); ) {
        node.retell();
        const oracle: ConcaveOracle = {
          dimension: best.length,
          terms: space.terms,
          start: best,
          lower: reach.map((x) => -x),
          upper: reach,
          get ceiling() {
            return ceiling();
          },
          get tolerance() {
            return tolerance();
          },
          evaluate,
        };
        const { calls } = yield* this.dual.maximize(context, oracle);
        if (best === proven || node.bound >= cutoff()) break;
        const hoped = bestEstimate;
        yield* prove(best);
        bestEstimate = node.estimate(best);
        // The proof found solutions that the scouts had missed, so other prices may be better.
        isMisled = calls > 0 && bestEstimate < hoped - tolerance();
      }
      if (node.bound < cutoff()) yield* node.recover();
    }
    context.note(metrics);
    const { bound, isExact } = node;
    return { point: best, bound, isExact, literal: node.ballot.mostDisputed() };
  }
}
