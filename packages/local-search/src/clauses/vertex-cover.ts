import {
  type Assignment,
  type Context,
  Incumbent,
  literalOf,
  negate,
  prepareOccurrences,
  type Task,
  variableOf,
} from '@pincer/core';
import { PairState } from './pair-state.js';
import { TransversalSearch } from './transversal-search.js';

/** This many neighbouring variables are compared, or more until one of them is paid for. */
const WINDOW = 1024;
/** One sale in this many looks beyond the neighbours of the last purchase. */
const NEAR_SALES = 50;
const LEAST_SCORE = -(2 ** 30);
const NONE = -1;
/** A partition into cliques is sought after this many slices. */
const SLICES_BEFORE_CLIQUES = 100;

/**
 * Stays below the best cost, and trades one paid variable for another until no rule is broken.
 * Those that stay broken gain weight (Cai, Su, Luo and Sattar, "NuMVC: An Efficient Local Search
 * Algorithm for Minimum Vertex Cover").
 */
class CoverWalk {
  readonly state: PairState;
  readonly incumbent: Incumbent;
  /** By literal: how much more it costs than its negation. */
  readonly prices: Float64Array;
  private dearest = 1;
  /** With the formula's constant, and without the rules. */
  private cost: number;
  /** How many variables have their dearer value. */
  private paidCount = 0;
  private lastBought = NONE;
  private sales = 0;
  /** The variable to sell so far. None with a score below `floor` can rank as high, at any price. */
  private best = NONE;
  private bestRank = -Infinity;
  private floor = LEAST_SCORE;

  constructor(private readonly context: Context) {
    this.state = new PairState(context.formula);
    this.incumbent = new Incumbent(context);
    this.prices = new Float64Array(2 * context.formula.variableCount);
    this.cost = Number(context.formula.constant);
  }

  *begin(start: Assignment): Task {
    const { hardCount, clauseCount, starts, literals, weights } = this.context.formula;
    const { prices } = this;
    for (let clause = hardCount; clause < clauseCount; clause++) {
      if (starts[clause + 1] - starts[clause] > 1) continue;
      const literal = literals[starts[clause]];
      prices[literal] -= weights[clause];
      prices[negate(literal)] += weights[clause];
      if (literalOf(variableOf(literal), start[variableOf(literal)] === 1) === literal) {
        this.cost += weights[clause];
      }
    }
    yield* this.state.load(start);
    for (let variable = 0; variable < start.length; variable++) {
      if (this.priceOfFlip(variable) < 0) this.paidCount++;
      this.dearest = Math.max(this.dearest, Math.abs(this.priceOfFlip(variable)));
    }
  }

  /** The cost with no variable paid for, and without the rules. */
  get leastCost(): number {
    const { values } = this.state;
    return values.reduce((cost, _, one) => cost + Math.min(0, this.priceOfFlip(one)), this.cost);
  }

  /** Walks for a slice of work. Returns false once it has a solution that pays for nothing. */
  advance(): boolean {
    const { state, incumbent, context } = this;
    const { broken, meter } = state;
    let limit = Math.min(Number(incumbent.cost), Number(context.best?.cost ?? Infinity));
    while (!meter.add(4)) {
      if (broken.size === 0) {
        incumbent.keep(state.values, this.cost);
        limit = Math.min(limit, this.cost);
        if (this.paidCount === 0) return false;
      }
      // With no limit yet, every purchase is affordable, and a sale would only delay a solution.
      const sold = limit < Infinity ? this.sell() : NONE;
      for (let bought = 0; broken.size > 0 && !meter.add(0); bought++) {
        const variable = this.chooseIn(broken.items[context.random.below(broken.size)], sold);
        const price = this.priceOfFlip(variable);
        if (bought > 0 && (price <= 0 || this.cost + price >= limit)) break;
        this.flip(variable);
        this.lastBought = variable;
        while (this.cost >= limit && !meter.add(0) && this.sell() !== NONE);
      }
      state.raiseBroken();
    }
    return true;
  }

  private priceOfFlip(variable: number): number {
    return this.prices[literalOf(variable, this.state.values[variable] === 1)];
  }

  private flip(variable: number): void {
    const price = this.priceOfFlip(variable);
    this.cost += price;
    this.paidCount += Math.sign(price);
    this.state.flip(variable);
    this.incumbent.noteFlip(variable);
  }

  /** Gives up the paid variable that breaks least for its price, the oldest among equals. */
  private sell(): number {
    if (this.paidCount === 0) return NONE;
    const { state, lastBought } = this;
    const count = state.values.length;
    this.best = this.paidCount === 1 && this.isPaid(lastBought) ? lastBought : NONE;
    this.bestRank = -Infinity;
    this.floor = LEAST_SCORE;
    // A purchase makes only its neighbours cheaper to give up, so mostly they are the best.
    if (lastBought !== NONE && ++this.sales % NEAR_SALES !== 0) this.compareNeighbours(lastBought);
    let first = count > WINDOW ? this.context.random.below(count) : 0;
    while (this.best === NONE) {
      const end = Math.min(first + WINDOW, count);
      this.compareRange(first, end);
      first = end % count;
    }
    this.flip(this.best);
    return this.best;
  }

  private isPaid(variable: number): boolean {
    return variable !== NONE && this.priceOfFlip(variable) < 0;
  }

  private compareNeighbours(variable: number): void {
    const { scores, starts, others, meter } = this.state;
    const end = starts[literalOf(variable + 1)];
    for (let i = starts[literalOf(variable)]; i < end; i++) {
      if (scores[variableOf(others[i])] >= this.floor) this.compare(variableOf(others[i]));
    }
    meter.add(8 + ((end - starts[literalOf(variable)]) >> 2));
  }

  private compareRange(first: number, end: number): void {
    const { scores, meter } = this.state;
    for (let variable = first; variable < end; variable++) {
      if (scores[variable] >= this.floor) this.compare(variable);
    }
    meter.add(8 + ((end - first) >> 2));
  }

  private compare(variable: number): void {
    const { scores, flippedAt } = this.state;
    if (variable === flippedAt.length || variable === this.lastBought) return;
    const price = -this.priceOfFlip(variable);
    if (price <= 0) return;
    const rank = scores[variable] / price;
    if (rank < this.bestRank) return;
    if (rank === this.bestRank && flippedAt[variable] > flippedAt[this.best]) return;
    this.best = variable;
    this.bestRank = rank;
    this.floor = Math.max(LEAST_SCORE, Math.min(0, rank * this.dearest)) | 0;
  }

  /** The variable of a broken rule that mends most for its price, the oldest among equals. */
  private chooseIn(rule: number, tabu: number): number {
    const { scores, flippedAt, formula } = this.state;
    const one = variableOf(formula.literals[formula.starts[rule]]);
    const other = variableOf(formula.literals[formula.starts[rule + 1] - 1]);
    if (one === tabu || other === tabu) return one === tabu ? other : one;
    const lead =
      scores[one] * Math.max(1, this.priceOfFlip(other)) -
      scores[other] * Math.max(1, this.priceOfFlip(one));
    return (lead || flippedAt[other] - flippedAt[one]) > 0 ? one : other;
  }
}

export function* search(context: Context, start?: Assignment): Task<Assignment> {
  const { formula } = context;
  yield* prepareOccurrences(formula);
  const walk = new CoverWalk(context);
  const { state, incumbent } = walk;
  yield* walk.begin(start ?? context.best?.assignment ?? new Uint8Array(formula.variableCount));
  let transversals: TransversalSearch | undefined;
  for (let isOpen = true, slices = 0; isOpen; slices++) {
    if (slices === SLICES_BEFORE_CLIQUES) {
      transversals = yield* TransversalSearch.plan(context, state, walk.prices, walk.leastCost);
    }
    if (transversals) yield* transversals.turn();
    isOpen = walk.advance();
    context.note({ flips: state.flips });
    yield state.meter.take() + incumbent.offer();
  }
  return incumbent.assignment;
}
