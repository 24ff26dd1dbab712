import { type Assignment, type Context, type Cut, FREE, type Task } from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { PartAnswer, PartRequest, PartSolver } from './part-solver.js';
import { type PartSolution, Pool } from './pool.js';
import { PrimalAverage } from './primal-average.js';

function isComplete(solutions: readonly (PartSolution | undefined)[]): solutions is PartSolution[] {
  return solutions.every((known) => known !== undefined);
}

/** The Lagrangian subproblems at a node: the solutions known there, and the bound proven there. */
export class Subproblems {
  readonly average: PrimalAverage;
  /** No completion of the values costs less. `Infinity` when there is none. */
  bound = 0;
  /** The last proof left a part unfinished. */
  isUnfinished = false;
  private readonly views: readonly Int8Array[];
  private readonly pools: readonly Pool[];
  /** For each part, the solutions that the dual solver has not seen. */
  private unsent: PartSolution[][] = [];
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
    this.learn(yield* this.solver.solveHeuristically(this.requestsAt(point)));
  }

  /**
   * Proves L(point). In a solution of the whole, a variable's copies agree and their prices cancel,
   * so its cost is the sum of its priced costs in the parts, and at least the sum of their bounds.
   * Prices are rounded as coarsely as keeps the estimate above `enough`.
   */
  *prove(point: Float64Array, enough: number): Task {
    const { formula } = this.decomposition;
    const answers = yield* this.solver.solve(this.requestsAt(point, enough));
    this.learn(answers);
    this.offer(answers);
    this.isUnfinished = answers.some((answer) => !answer.isExact);
    let sum = 0n;
    for (const { bound } of answers) {
      if (bound === 'infeasible') this.bound = Infinity;
      else sum += bound;
    }
    // Costs are whole, so the quotient is rounded up. No solution costs more than all soft weight.
    const scale = BigInt(this.decomposition.scale);
    const bound = sum > 0n ? (sum + scale - 1n) / scale : 0n;
    const whole = bound > formula.softWeight ? Infinity : Number(formula.constant + bound);
    this.bound = Math.max(this.bound, whole);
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
      return { view, prices: penalties.fill(0), start };
    });
    const answers = yield* this.solver.solveHeuristically(requests);
    this.learn(answers);
    const whole = this.offer(answers);
    if (whole) yield* this.solver.polish(whole);
  }

  private estimateAt(prices: readonly Float64Array[]): number {
    return this.pools.reduce((sum, pool, part) => {
      const known = pool.cheapest(prices[part]);
      return sum + (known ? pool.pricedCost(known, prices[part]) : Infinity);
    }, 0);
  }

  /** Fine prices make fine weights, on which an exact solver takes several times as long. */
  private roundCoarsely(prices: readonly Float64Array[], enough: number): Float64Array[] {
    const { space, scale } = this.decomposition;
    for (let steps = 1; steps < scale && enough < Infinity; steps *= 2) {
      const rounded = space.round(prices, steps).map((row) => row.map((price) => price / steps));
      if (this.estimateAt(rounded) > enough) return rounded.map((row) => row.map((x) => x * scale));
    }
    return space.round(prices, scale);
  }

  private requestsAt(point: Float64Array, enough = Infinity): PartRequest[] {
    const { space, parts } = this.decomposition;
    const prices = space.pricesAt(point);
    // A fixed variable's copies agree already, so they go unpriced in every part.
    for (const [part, { copies }] of parts.entries()) {
      for (const [copy, own] of copies.entries()) {
        if (this.views[part][own] !== FREE) prices[part][copy] = 0;
      }
    }
    return this.roundCoarsely(prices, enough).map((rounded, part) => ({
      view: this.views[part],
      prices: rounded,
      start: this.pools[part].cheapest(prices[part])?.assignment,
    }));
  }

  private learn(answers: readonly PartAnswer[]): void {
    for (const [part, { known }] of answers.entries()) {
      if (known && this.pools[part].add(known)) this.unsent[part]?.push(known);
    }
  }

  private offer(answers: readonly PartAnswer[]): Assignment | undefined {
    const solutions = answers.map(({ known }) => known);
    if (!isComplete(solutions)) return undefined;
    const whole = this.average.assemble(solutions);
    this.context.offer(whole);
    return whole;
  }
}
