import type { Context, Task } from '@pincer/core';
import { partitionIntoCliques } from './clique-partition.js';
import type { PairState } from './pair-state.js';
import { LARGEST_CLIQUE, TransversalWalk } from './transversal-walk.js';

const SLICES_PER_TURN = 9;
/** A transversal is sought only once the best cover has at most this many vertices more. */
const MOST_GAP = 2;

/**
 * A cover leaves out at most one vertex of each clique. With equal prices, one that leaves out a
 * vertex of every clique in a partition is therefore the best, and a far simpler walk can find it.
 */
export class TransversalSearch {
  private constructor(
    private readonly context: Context,
    private readonly walk: TransversalWalk,
    private readonly price: number,
    private readonly cost: number,
  ) {}

  /** `prices` are by literal, and `leastCost` is the cost with none of them paid. */
  static *plan(
    context: Context,
    graph: PairState,
    prices: Float64Array,
    leastCost: number,
  ): Task<TransversalSearch | undefined> {
    const paid = [...prices.keys()].filter((literal) => prices[literal] > 0);
    const price = prices[paid[0]];
    if (paid.some((literal) => prices[literal] !== price)) return undefined;
    const cliques = yield* partitionIntoCliques(graph, paid);
    if (!cliques?.every(({ length }) => length <= LARGEST_CLIQUE)) return undefined;
    const cost = leastCost + price * (paid.length - cliques.length);
    if (cost < context.lowerBound) return undefined;
    const walk = new TransversalWalk(graph, cliques, context.random);
    yield* walk.load();
    return new TransversalSearch(context, walk, price, cost);
  }

  /** It does nothing while a transversal is out of reach. */
  *turn(): Task {
    const { context, walk } = this;
    for (let slice = 0; slice < SLICES_PER_TURN && this.isWithinReach; slice++) {
      if (walk.advance())
        context.offer(walk.writeTo(new Uint8Array(context.formula.variableCount)));
      context.note({ transversalSteps: walk.steps });
      yield walk.meter.take();
    }
  }

  private get isWithinReach(): boolean {
    const { best, lowerBound } = this.context;
    const gap = Number(best?.cost ?? Infinity) - this.cost;
    return this.cost >= lowerBound && gap > 0 && gap <= MOST_GAP * this.price;
  }
}
