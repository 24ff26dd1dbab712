import {
  type Assignment,
  type Context,
  type Cut,
  FREE,
  type Limits,
  type Task,
} from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { PartAnswer, PartRequest } from './part-job.js';
import type { PartSolver } from './part-solver.js';
import { type PartSolution, Pool } from './pool.js';
import { roundPrices } from './price-rounding.js';
import { PrimalAverage } from './primal-average.js';
import { Proof } from './proof.js';

function isComplete(solutions: readonly (PartSolution | undefined)[]): solutions is PartSolution[] {
  return solutions.every((known) => known !== undefined);
}

/** The Lagrangian subproblems at a node: the solutions known there, and the bound proven there. */
export class Subproblems {
  readonly average: PrimalAverage;
  /** No completion of the values costs less. `Infinity` when there is none. */
  bound = 0;
  private readonly views: readonly Int8Array[];
  private readonly pools: readonly Pool[];
  /** For each part, the solutions that the dual solver has not seen. */
  private unsent: PartSolution[][] = [];
  private proof: Proof | undefined;
  private lastRounded: Int8Array | undefined;

  constructor(
    private readonly context: Context,
    private readonly decomposition: Decomposition,
    private readonly solver: PartSolver,
    values: Int8Array,
  ) {
    const { parts } = decomposition;
    this.average = new PrimalAverage(decomposition, values);
    this.views = parts.map((part) => part.view(values));
    this.pools = parts.map((part, index) => {
      const pool = new Pool(part);
      for (const known of solver.pools[index].within(this.views[index])) pool.add(known);
      return pool;
    });
  }

  /** The last proof gave up on a part. */
  get isUnfinished(): boolean {
    return this.proof?.isAbandoned ?? false;
  }

  /** The work of one look through the known solutions. */
  get lookupWork(): number {
    const { parts } = this.decomposition;
    return this.pools.reduce((sum, pool, i) => sum + pool.size * (4 + parts[i].copies.length), 0);
  }

  /** Marks every known solution as unsent, for a dual solver that starts afresh. */
  resendCuts(): void {
    this.unsent = this.pools.map((pool, part) => pool.within(this.views[part]));
  }

  /** L(point) as the known solutions have it: never too low, and `Infinity` if a part has none. */
  estimate(point: Float64Array): number {
    return this.estimateAt(this.decomposition.space.pricesAt(point));
  }

  /** A cut for each part's cheapest solution, which joins the average, and for each unsent one. */
  cutsAt(point: Float64Array): Cut[] | undefined {
    const { space } = this.decomposition;
    const prices = space.pricesAt(point);
    const cheapest = this.pools.map((pool, part) => pool.cheapest(prices[part]));
    if (!isComplete(cheapest)) return undefined;
    this.average.add(cheapest);
    return cheapest.flatMap((best, term) =>
      Array.from(new Set([best, ...this.unsent[term].splice(0)]), (known) => ({
        term,
        value: this.pools[term].pricedCost(known, prices[term]),
        slope: space.slopeOf(term, known.assignment, this.views[term]),
      })),
    );
  }

  *solveHeuristically(point: Float64Array): Task {
    const answers = yield* this.solver.solveHeuristically(this.requestsAt(this.pricesAt(point)));
    for (const [part, answer] of answers.entries()) this.learn(answer, part);
  }

  /** Whether no further attempt can raise the bound at this point. */
  isProvenAt(point: Float64Array): boolean {
    return this.proof?.point === point && this.proof.open.length === 0;
  }

  /**
   * Makes the next attempt at each part that is still open at this point, and calls `onBound` as
   * each ends. Prices are rounded as coarsely as keeps the estimate above `enough`.
   */
  *deepen(point: Float64Array, enough: number, limits: Partial<Limits>, onBound: () => void): Task {
    if (this.proof?.point !== point) this.proof = yield* this.beginProof(point, enough, 1);
    const { proof } = this;
    const requests = proof.open.map((request) => {
      const known = proof.answers[request.part]?.known;
      return known ? { ...request, start: known.assignment } : request;
    });
    yield* this.solver.solve(requests, limits, (answer, part) => {
      proof.record(answer, part);
      this.learn(answer, part);
      this.bound = Math.max(this.bound, this.boundOf(proof));
      onBound();
    });
    this.offer(proof.answers);
  }

  /** Begins the last proof again with finer prices, if their rounding kept it below `enough`. */
  *refine(enough: number): Task {
    const { proof, decomposition } = this;
    if (!proof || proof.open.length > 0 || proof.isAbandoned) return;
    const isEnough = this.bound - Number(decomposition.formula.constant) > enough;
    if (isEnough || proof.steps >= decomposition.scale) return;
    this.proof = yield* this.beginProof(proof.point, enough, 2 * proof.steps);
  }

  /** The Lagrangian heuristic: fixes shared variables at their rounded averages, then solves. */
  *recoverPrimal(): Task {
    const rounded = this.average.round();
    if (this.lastRounded?.every((value, variable) => value === rounded[variable])) return;
    this.lastRounded = rounded;
    const requests = this.decomposition.parts.map((part, index): PartRequest => {
      const view = part.view(rounded);
      // Prices this steep pick the known solution that is nearest to the rounded values.
      const penalty = Number(part.formula.softWeight) + 1;
      const penalties = Float64Array.from(part.copies, (own) =>
        view[own] === 1 ? -penalty : penalty,
      );
      const start = this.pools[index].cheapest(penalties)?.assignment;
      return { part: index, view, prices: penalties.fill(0), start };
    });
    const answers = yield* this.solver.solveHeuristically(requests);
    for (const [part, answer] of answers.entries()) this.learn(answer, part);
    const whole = this.offer(answers);
    if (whole) yield* this.solver.polish(whole);
  }

  /** Costs are whole, so the quotient is rounded up. No solution costs more than all soft weight. */
  private boundOf({ bound: scaled }: Proof): number {
    if (scaled === 'infeasible') return Infinity;
    const { formula } = this.decomposition;
    const scale = BigInt(this.decomposition.scale);
    const bound = scaled > 0n ? (scaled + scale - 1n) / scale : 0n;
    return bound > formula.softWeight ? Infinity : Number(formula.constant + bound);
  }

  private estimateAt(prices: readonly Float64Array[]): number {
    return this.pools.reduce((sum, pool, part) => {
      const known = pool.cheapest(prices[part]);
      return sum + (known ? pool.pricedCost(known, prices[part]) : Infinity);
    }, 0);
  }

  /** Fine prices make fine weights, on which an exact solver takes several times as long. */
  private *beginProof(point: Float64Array, enough: number, leastSteps: number): Task<Proof> {
    const { decomposition, pools } = this;
    const prices = this.pricesAt(point);
    for (let steps = leastSteps; steps < decomposition.scale && enough < Infinity; steps *= 2) {
      const rounded = yield* roundPrices(decomposition, pools, prices, steps);
      if (this.estimateAt(rounded) > enough)
        return new Proof(point, steps, this.requestsAt(rounded));
    }
    return new Proof(point, decomposition.scale, this.requestsAt(prices));
  }

  /** A fixed variable's copies agree already, so they go unpriced in every part. */
  private pricesAt(point: Float64Array): Float64Array[] {
    const { space, parts } = this.decomposition;
    const prices = space.pricesAt(point);
    for (const [part, { copies }] of parts.entries()) {
      for (const [copy, own] of copies.entries()) {
        if (this.views[part][own] !== FREE) prices[part][copy] = 0;
      }
    }
    return prices;
  }

  private requestsAt(prices: readonly Float64Array[]): PartRequest[] {
    const { space, scale } = this.decomposition;
    return space.round(prices, scale).map((rounded, part) => ({
      part,
      view: this.views[part],
      prices: rounded,
      start: this.pools[part].cheapest(prices[part])?.assignment,
    }));
  }

  private learn({ known }: PartAnswer, part: number): void {
    if (known && this.pools[part].add(known)) this.unsent[part]?.push(known);
  }

  private offer(answers: readonly (PartAnswer | undefined)[]): Assignment | undefined {
    const solutions = answers.map((answer) => answer?.known);
    if (!isComplete(solutions)) return undefined;
    const whole = this.average.assemble(solutions);
    this.context.offer(whole);
    return whole;
  }
}
