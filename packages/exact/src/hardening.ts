import { exactWeight, type Formula, shapeOf, type Task } from '@pincer/core';
import { rewrite, weightOf } from './simplify/rewrite.js';
import type { SimplifyProof } from './simplify/simplify-proof.js';

/**
 * The hardening rule (Ansótegui, Bonet, Gabàs and Levy, "Improving SAT-Based Weighted MaxSAT
 * Solvers"). Whatever falsifies a soft clause pays its weight on top of `lowerBound`. If that
 * reaches `cutoff`, making the clause hard loses no solution that costs less than `cutoff`.
 */
export function canHarden(weight: bigint, lowerBound: bigint, cutoff: bigint): boolean {
  return lowerBound + weight >= cutoff;
}

/** Applies the rule to every soft clause. Returns the same formula if it fits none. */
export function* harden(formula: Formula, cutoff: bigint, proof?: SimplifyProof): Task<Formula> {
  const { constant, hardCount } = formula;
  if (shapeOf(formula).heaviest < Number(cutoff - constant)) return formula;
  const reweigh = (clause: number): number | bigint =>
    canHarden(exactWeight(formula, clause), constant, cutoff)
      ? Infinity
      : weightOf(formula, clause);
  const hardened = yield* rewrite(formula, { reweigh, proof });
  return hardened.hardCount > hardCount ? hardened : formula;
}
