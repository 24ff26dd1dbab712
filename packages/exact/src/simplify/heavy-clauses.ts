import { type Context, exactWeight, type Formula, shapeOf, type Task } from '@pincer/core';
import { canHarden, harden } from '../hardening.js';
import { rewrite } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

const MOST_ATTEMPTS = 3;

/**
 * The weights, lightest first, at which a new lexicographic level begins: one clause of that weight
 * outweighs all lighter clauses together. Doubles will do, since this only chooses what to try.
 */
function levelThresholds(formula: Formula): number[] {
  const { lightest, heaviest } = shapeOf(formula);
  if (lightest === heaviest) return [];
  const weights = formula.weights.slice(formula.hardCount).sort();
  const thresholds: number[] = [];
  let lighter = weights[0];
  for (let i = 1; i < weights.length; i++) {
    if (weights[i] > lighter) thresholds.push(weights[i]);
    lighter += weights[i];
  }
  return thresholds;
}

/** Looks for a solution that satisfies whole levels, the most levels first, and offers it. */
function* tryLevelsAsHard(context: Context, pipeline: string, budget: number): Task {
  const { formula } = context;
  const thresholds = levelThresholds(formula);
  context.note({ levels: thresholds.length + 1 });
  const attempts = Math.min(thresholds.length, MOST_ATTEMPTS);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const place = Math.round((attempt * (thresholds.length - 1)) / Math.max(1, attempts - 1));
    const threshold = thresholds[place];
    if (context.best && Number(context.best.cost - formula.constant) < threshold) return;
    const reweigh = (clause: number): number =>
      formula.weights[clause] < threshold ? 0 : Infinity;
    const strict = yield* rewrite(formula, { reweigh });
    const limits = { work: budget / attempts };
    const { solution } = yield* context.solve(strict, pipeline, undefined, { limits });
    if (solution) context.offer(solution.assignment);
  }
}

/** The cutoff lies just above the best cost, so the best solution and the optimum both stay. */
export function* hardenHeavyClauses(
  context: Context,
  { pipeline, budget }: { pipeline: string; budget: number },
  proof?: SimplifyProof,
): Task<Formula> {
  yield* tryLevelsAsHard(context, pipeline, budget);
  const { formula, best } = context;
  if (!best) return formula;
  const cutoff = best.cost + 1n;
  proof?.harden(
    (clause) => canHarden(exactWeight(formula, clause), formula.constant, cutoff),
    best.assignment,
  );
  const hardened = yield* harden(formula, cutoff, proof);
  if (hardened !== formula) context.note({ hardened: hardened.hardCount - formula.hardCount });
  return hardened;
}
