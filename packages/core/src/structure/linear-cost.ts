import { PincerError } from '../errors.js';
import { derivedView, exactWeight, type Formula } from '../formula/formula.js';
import { isNegated, variableOf } from '../formula/literal.js';
import { rangesOf } from './structure.js';

/** An assignment costs constant + Σ costs[column]·value, plus its false longer soft clauses. */
export interface LinearCost {
  /** It may lie far above the least cost, since a column may have a negative cost. */
  readonly constant: bigint;
  /** Of either sign, and 0 for a later digit. Sums are exact unless `exactCosts` is set. */
  readonly costs: Float64Array;
  /** Present only when a cost can reach 2^53. */
  readonly exactCosts: readonly bigint[] | undefined;
  /** The soft clauses of two or more literals. */
  readonly longerClauses: Int32Array;
}

/** The soft unit clauses as a cost on columns. It throws if the digits of one are not in step. */
export const linearCostOf: (formula: Formula) => LinearCost = derivedView((formula) => {
  const { variableCount, hardCount, clauseCount, starts, literals, weights } = formula;
  const costs = new Float64Array(variableCount);
  const exactCosts = formula.hugeWeights && new Array<bigint>(variableCount).fill(0n);
  const longer: number[] = [];
  let paidAtZero = 0;
  let { constant } = formula;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if (starts[clause + 1] - starts[clause] > 1) {
      longer.push(clause);
      continue;
    }
    const variable = variableOf(literals[starts[clause]]);
    const isPaidAtOne = isNegated(literals[starts[clause]]);
    if (exactCosts) {
      const weight = exactWeight(formula, clause);
      exactCosts[variable] += isPaidAtOne ? weight : -weight;
      costs[variable] = Number(exactCosts[variable]);
      if (!isPaidAtOne) constant += weight;
    } else {
      costs[variable] += isPaidAtOne ? weights[clause] : -weights[clause];
      if (!isPaidAtOne) paidAtZero += weights[clause];
    }
  }
  const ranges = rangesOf(formula);
  for (let digit = variableCount - 1; digit > 0; digit--) {
    if (ranges[digit] > 0) continue;
    const isInStep = exactCosts
      ? exactCosts[digit] === 2n * exactCosts[digit - 1]
      : costs[digit] === 2 * costs[digit - 1];
    if (!isInStep) {
      throw new PincerError('input', `The cost of digit ${digit} is not linear. Use addCost.`);
    }
    costs[digit] = 0;
    if (exactCosts) exactCosts[digit] = 0n;
  }
  const longerClauses = Int32Array.from(longer);
  return { constant: constant + BigInt(paidAtZero), costs, exactCosts, longerClauses };
});
