import { derivedView, type Formula } from '@pincer/core';
import { IndexSet } from './index-set.js';

const EXACT_BITS = 52;

/**
 * Each huge weight as a multiple of one power of two plus a remainder. Doubles sum either part
 * without rounding, so a running cost does not drift when a huge weight comes and goes.
 */
const splitWeights = derivedView(({ hugeWeights, weights, softWeight }: Formula) => {
  if (!hugeWeights) return { heavy: undefined, light: weights };
  const unit = 2 ** Math.max(0, softWeight.toString(2).length - EXACT_BITS);
  const heavy = weights.map((weight) => Math.floor(weight / unit) * unit);
  const light = weights.map((weight, clause) =>
    weight > Number.MAX_SAFE_INTEGER && weight < Infinity
      ? Number(hugeWeights[clause] - BigInt(heavy[clause]))
      : weight - heavy[clause],
  );
  return { heavy, light };
});

/** The clauses that an assignment leaves false, and the weight of the soft ones among them. */
export class FalseClauses {
  readonly hard: IndexSet;
  readonly soft: IndexSet;
  /** The weight is the sum of these two. `heavyCost` stays 0 unless the weights are huge. */
  heavyCost = 0;
  lightCost = 0;
  /** A soft clause that weighs this much counts as hard. Set it only just before `clear`. */
  hardFrom = Infinity;
  private readonly constant: bigint;
  private readonly smallConstant: number;
  private readonly hardCount: number;
  private readonly weights: Float64Array;
  private readonly heavy: Float64Array | undefined;
  private readonly light: Float64Array;

  constructor(formula: Formula) {
    this.constant = formula.constant;
    this.smallConstant = Number(formula.constant);
    this.hardCount = formula.hardCount;
    this.weights = formula.weights;
    this.hard = new IndexSet(formula.clauseCount);
    this.soft = new IndexSet(formula.clauseCount);
    this.heavy = splitWeights(formula).heavy;
    this.light = splitWeights(formula).light;
  }

  /** The exact cost, with the formula's constant, or `Infinity` while a hard clause is false. */
  get cost(): number | bigint {
    if (this.hard.size > 0) return Infinity;
    if (this.heavy === undefined) return this.smallConstant + this.lightCost;
    return this.constant + BigInt(this.heavyCost) + BigInt(this.lightCost);
  }

  isHard(clause: number): boolean {
    return clause < this.hardCount || this.weights[clause] >= this.hardFrom;
  }

  clear(): void {
    this.hard.size = 0;
    this.soft.size = 0;
    this.heavyCost = 0;
    this.lightCost = 0;
  }

  add(clause: number): void {
    if (this.isHard(clause)) {
      this.hard.add(clause);
      return;
    }
    this.soft.add(clause);
    this.lightCost += this.light[clause];
    if (this.heavy !== undefined) this.heavyCost += this.heavy[clause];
  }

  remove(clause: number): void {
    if (this.isHard(clause)) {
      this.hard.remove(clause);
      return;
    }
    this.soft.remove(clause);
    this.lightCost -= this.light[clause];
    if (this.heavy !== undefined) this.heavyCost -= this.heavy[clause];
  }
}
