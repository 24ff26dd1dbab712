import { derivedView, type Formula } from '@pincer/core';
import { IndexSet } from './index-set.js';

const EXACT_BITS = 52;

/**
 * Each huge weight as a multiple of one power of two plus a remainder. Doubles sum either part
 * without rounding, so a running cost does not drift when a huge weight comes and goes.
 */
const splitWeights = derivedView(({ hugeWeights, weights, softWeight }: Formula) => {
  if (!hugeWeights) return { heavy: undefined, light: weights };
  const unit = 1n << BigInt(Math.max(0, softWeight.toString(2).length - EXACT_BITS));
  return {
    heavy: Float64Array.from(hugeWeights, (weight) => Number(weight - (weight % unit))),
    light: Float64Array.from(hugeWeights, (weight) => Number(weight % unit)),
  };
});

/** The clauses that an assignment leaves false, and the weight of the soft ones among them. */
export class FalseClauses {
  readonly hard: IndexSet;
  /** Counted from the first soft clause. */
  readonly soft: IndexSet;
  /** The weight is the sum of these two. `heavyCost` stays 0 unless the weights are huge. */
  heavyCost = 0;
  lightCost = 0;
  private readonly hardCount: number;
  private readonly heavy: Float64Array | undefined;
  private readonly light: Float64Array;

  constructor(formula: Formula) {
    this.hardCount = formula.hardCount;
    this.hard = new IndexSet(formula.hardCount);
    this.soft = new IndexSet(formula.clauseCount - formula.hardCount);
    this.heavy = splitWeights(formula).heavy;
    this.light = splitWeights(formula).light;
  }

  clear(): void {
    this.hard.size = 0;
    this.soft.size = 0;
    this.heavyCost = 0;
    this.lightCost = 0;
  }

  add(clause: number): void {
    if (clause < this.hardCount) {
      this.hard.add(clause);
      return;
    }
    this.soft.add(clause - this.hardCount);
    this.lightCost += this.light[clause];
    if (this.heavy !== undefined) this.heavyCost += this.heavy[clause];
  }

  remove(clause: number): void {
    if (clause < this.hardCount) {
      this.hard.remove(clause);
      return;
    }
    this.soft.remove(clause - this.hardCount);
    this.lightCost -= this.light[clause];
    if (this.heavy !== undefined) this.heavyCost -= this.heavy[clause];
  }
}
