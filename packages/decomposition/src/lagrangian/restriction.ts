import { type Assignment, type Context, type Cut, FREE, type Task } from '@pincer/core';
import { Ballot } from './ballot.js';
import type { Decomposition } from './decomposition.js';
import type { Answer, PartSolver, Request } from './part-solver.js';
import { type Known, Pool } from './pool.js';

function isComplete(solutions: readonly (Known | undefined)[]): solutions is Known[] {
  return solutions.every((known) => known !== undefined);
}

/** The parts with some variables fixed: the solutions known there, and the bound proven there. */
export class Restriction {
  readonly ballot: Ballot;
  /** No completion of the values costs less. `Infinity` when there is none. */
  bound = 0;
  /** The last proof left a part unfinished. */
  isTooHard = false;
  private readonly views: readonly Int8Array[];
  private readonly pools: readonly Pool[];
  /** For each part, the solutions that the dual solver has not seen. */
  private news: Known[][] = [];
  private lastVote: Int8Array | undefined;

  constructor(
    private readonly context: Context,
    private readonly decomposition: Decomposition,
    private readonly solver: PartSolver,
    values: Int8Array,
  ) {
    const { parts } = decomposition;
    this.ballot = new Ballot(decomposition, values);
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

  /** Makes every known solution news again, for a dual solver that starts afresh. */
  retell(): void {
    this.news = this.pools.map((pool, part) => pool.within(this.views[part]));
  }

  /** L(point) as the known solutions have it: never too low, and `Infinity` if a part has none. */
  estimate(point: Float64Array): number {
    return this.estimateAt(this.decomposition.space.pricesAt(point));
  }

  /** A cut for each part's cheapest solution, which also votes, and one for each piece of news. */
  cutsAt(point: Float64Array): Cut[] | undefined {
    const { space } = this.decomposition;
    const prices = space.pricesAt(point);
    const cheapest = this.pools.map((pool, part) => pool.cheapest(prices[part]));
    if (!isComplete(cheapest)) return undefined;
    this.ballot.count(cheapest);
    return cheapest.flatMap((best, term) =>
      Array.from(new Set([best, ...this.news[term].splice(0)]), (known) => ({
        term,
        value: this.pools[term].pricedCost(known, prices[term]),
        slope: space.slopeOf(term, known.assignment, this.views[term]),
      })),
    );
  }

  *scout(point: Float64Array): Task {
    this.learn(yield* this.solver.scout(this.requestsAt(point)));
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
    this.isTooHard = answers.some((answer) => !answer.isExact);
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

  /** Settles the shared variables by vote, solves the parts with those fixed, and offers that. */
  *recover(): Task {
    const vote = this.ballot.settle();
    if (this.lastVote?.every((value, variable) => value === vote[variable])) return;
    this.lastVote = vote;
    const requests = this.decomposition.parts.map((part, index): Request => {
      const view = part.view(vote);
      // Prices this steep pick the known solution that is nearest to the vote.
      const steep = Number(part.formula.softWeight) + 1;
      const pull = Float64Array.from(part.copies, (own) => (view[own] === 1 ? -steep : steep));
      const start = this.pools[index].cheapest(pull)?.assignment;
      return { view, prices: pull.fill(0), start };
    });
    const answers = yield* this.solver.scout(requests);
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

  private requestsAt(point: Float64Array, enough = Infinity): Request[] {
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

  private learn(answers: readonly Answer[]): void {
    for (const [part, { known }] of answers.entries()) {
      if (known && this.pools[part].add(known)) this.news[part]?.push(known);
    }
  }

  private offer(answers: readonly Answer[]): Assignment | undefined {
    const solutions = answers.map(({ known }) => known);
    if (!isComplete(solutions)) return undefined;
    const whole = this.ballot.assemble(solutions);
    this.context.offer(whole);
    return whole;
  }
}
