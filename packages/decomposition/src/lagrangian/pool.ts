import { type Assignment, costOf, FREE } from '@pincer/core';
import type { Part } from './part.js';

/** An assignment that satisfies a part's hard clauses. At any prices, it gives a cut. */
export interface PartSolution {
  readonly assignment: Assignment;
  /** Without prices. */
  readonly cost: number;
  /** The values of its copies. */
  readonly pattern: string;
}

const MOST_SOLUTIONS = 500;
const MOST_BYTES = 2 ** 22;

export function partSolutionOf(part: Part, assignment: Assignment): PartSolution {
  const pattern = part.copies.map((own) => assignment[own]).join('');
  return { assignment, cost: Number(costOf(part.formula, assignment)), pattern };
}

/** The cheapest known solution of a part for each pattern. The least recently used go first. */
export class Pool {
  private readonly byPattern = new Map<string, PartSolution>();
  private readonly capacity: number;

  constructor(private readonly part: Part) {
    this.capacity = Math.min(MOST_SOLUTIONS, Math.ceil(MOST_BYTES / part.variables.length) + 1);
  }

  get size(): number {
    return this.byPattern.size;
  }

  get solutions(): PartSolution[] {
    return [...this.byPattern.values()];
  }

  /** Returns whether it is new, or cheaper than the one with its pattern. */
  add(known: PartSolution): boolean {
    const { byPattern } = this;
    const previous = byPattern.get(known.pattern);
    const isBetter = !previous || known.cost < previous.cost;
    byPattern.delete(known.pattern);
    byPattern.set(known.pattern, isBetter ? known : previous);
    if (byPattern.size > this.capacity) byPattern.delete(byPattern.keys().next().value as string);
    return isBetter;
  }

  /** The solutions that agree with every fixed value of `view`. */
  within(view: Int8Array): PartSolution[] {
    const fixed = Array.from(view.keys()).filter((own) => view[own] !== FREE);
    return this.solutions.filter(({ assignment }) =>
      fixed.every((own) => assignment[own] === view[own]),
    );
  }

  pricedCost({ assignment, cost }: PartSolution, prices: Float64Array): number {
    const { copies } = this.part;
    let priced = cost;
    for (let copy = 0; copy < copies.length; copy++)
      priced += assignment[copies[copy]] * prices[copy];
    return priced;
  }

  cheapest(prices: Float64Array): PartSolution | undefined {
    let cheapest: PartSolution | undefined;
    let least = Infinity;
    for (const known of this.byPattern.values()) {
      const cost = this.pricedCost(known, prices);
      if (cost >= least) continue;
      cheapest = known;
      least = cost;
    }
    return cheapest;
  }
}
