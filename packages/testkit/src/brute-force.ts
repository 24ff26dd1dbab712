import {
  type Assignment,
  clauseAt,
  exactWeight,
  type Formula,
  FREE,
  isNegated,
  PincerError,
  variableOf,
} from '@pincer/core';
import { enumerateColumns } from './enumerate-columns.js';

const MOST_VARIABLES = 24;

export interface Optimum {
  readonly cost: bigint;
  readonly assignment: Assignment;
}

/**
 * The optimum by trying every assignment, or `undefined` when there is no solution. `values` fixes
 * each variable that is not `FREE`. It works on bit masks, and shares no code with core's check.
 */
export function bruteForce(formula: Formula, values?: ArrayLike<number>): Optimum | undefined {
  const { variableCount, clauseCount, hardCount } = formula;
  if (formula.structure) return enumerateColumns(formula, formula.structure, values);
  if (variableCount > MOST_VARIABLES) {
    throw new PincerError('usage', `Brute force takes at most ${MOST_VARIABLES} variables.`);
  }
  if (formula.contradictory) return undefined;
  const named = new Int32Array(clauseCount);
  const negated = new Int32Array(clauseCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    for (const literal of clauseAt(formula, clause)) {
      named[clause] |= 1 << variableOf(literal);
      if (isNegated(literal)) negated[clause] |= 1 << variableOf(literal);
    }
  }
  const weights = Array.from(named, (_, c) => (c < hardCount ? 0n : exactWeight(formula, c)));
  let free = 0;
  let fixed = 0;
  for (let variable = 0; variable < variableCount; variable++) {
    const value = values?.[variable] ?? FREE;
    if (value === FREE) free |= 1 << variable;
    else fixed |= value << variable;
  }

  let best: { cost: bigint; bits: number } | undefined;
  const costBelowBest = (bits: number): bigint | undefined => {
    let cost = formula.constant;
    for (let clause = 0; clause < clauseCount; clause++) {
      if ((bits & named[clause]) !== negated[clause]) continue;
      cost += weights[clause];
      if (clause < hardCount || (best && cost >= best.cost)) return undefined;
    }
    return cost;
  };
  let subset = 0;
  do {
    const cost = costBelowBest(fixed | subset);
    if (cost !== undefined) best = { cost, bits: fixed | subset };
    subset = (subset - free) & free;
  } while (subset !== 0);
  if (!best) return undefined;
  const { cost, bits } = best;
  return {
    cost,
    assignment: Uint8Array.from({ length: variableCount }, (_, v) => (bits >> v) & 1),
  };
}
