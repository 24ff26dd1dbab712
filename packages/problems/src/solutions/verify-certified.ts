import { formatDecimal, objectiveAt, type Problem, type Status } from '@pincer/core';
import { isLess, parseWeight } from '../weight.js';
import { parseClaim } from './parse.js';
import { type SolutionOptions, type Verdict, verifySolution } from './verify.js';

export interface CertifiedVerdict extends Verdict {
  /** What the solution and the proof show together. */
  readonly status: Status;
  /** The proof's bound on the objective in full digits, or `null` if there is no solution. */
  readonly certifiedBound: string | null;
}

/**
 * Checks an answer against the lower bound on the cost that a checked proof has shown. The answer
 * may lack a solution, but may not claim that more is certified.
 */
export function verifyCertified(
  problem: Problem,
  text: string | Uint8Array,
  lowerBound: bigint | 'infeasible',
  options: SolutionOptions = {},
): CertifiedVerdict {
  const { objective: goal } = problem.formula;
  const certifiedBound =
    lowerBound === 'infeasible' ? null : formatDecimal(objectiveAt(goal, lowerBound));
  /** `null` stands for no solution, which is the worst value of all. */
  const isBetter = (value: string | null, other: string | null): boolean => {
    if (value === null || other === null) return value !== null;
    const [a, b] = [parseWeight(value), parseWeight(other)];
    return goal.sense === 'minimize' ? isLess(a, b) : isLess(b, a);
  };
  const claim = parseClaim(text, options.name ?? 'solution', problem);
  const hasSolution = claim.values !== undefined || claim.objective !== undefined;
  const verdict: Verdict = hasSolution
    ? verifySolution(problem, text, options)
    : { valid: true, objective: null };
  const { objective } = verdict;
  const shown =
    certifiedBound === null ? 'that there is no solution' : `a bound of ${certifiedBound}`;
  let { reason } = verdict;
  if (isBetter(objective, certifiedBound)) {
    reason ??= `the objective is ${objective}, but the proof shows ${shown}`;
  }
  if (claim.certifiedBound !== undefined && isBetter(certifiedBound, claim.certifiedBound)) {
    reason ??= `the answer's certified bound is ${claim.certifiedBound}, but the proof shows ${shown}`;
  }
  if (reason) return { valid: false, objective, reason, status: 'unknown', certifiedBound };
  const solved = objective === null ? 'infeasible' : 'optimal';
  const open = objective === null ? 'unknown' : 'feasible';
  return { ...verdict, status: objective === certifiedBound ? solved : open, certifiedBound };
}
