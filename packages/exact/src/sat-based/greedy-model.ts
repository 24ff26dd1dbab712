import type { Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { type AnyOracle, SOFT_BATCH } from './oracle.js';

/**
 * One call that decides the soft units first, as true, from the heaviest down. Its model is often
 * many times cheaper than a plain one (Nadel, "Anytime Weighted MaxSAT with Improved Polarity
 * Selection and Bit-Vector Optimization").
 */
export function* solveGreedily(oracle: AnyOracle, conflicts: number): Task {
  const { solver, context, meter } = oracle;
  const { starts, literals, weights, hardCount, clauseCount } = context.formula;
  if (!(solver instanceof SatSolver) || clauseCount - hardCount > SOFT_BATCH) return;
  const units: number[] = [];
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if (starts[clause + 1] - starts[clause] === 1) units.push(clause);
  }
  if (units.length === 0) return;
  for (const clause of units.sort((one, other) => weights[one] - weights[other])) {
    solver.prefer(literals[starts[clause]]);
    solver.prioritize(literals[starts[clause]]);
  }
  meter.add(10 * units.length);
  yield* oracle.solve([], { conflicts });
  solver.clearPreferences();
}
