import type { Assignment, Context, Task } from '@pincer/core';
import { adaptAtMostOnes } from '../sat-based/at-most-one.js';
import { CALL_WORK, heaviestFirst, Oracle } from '../sat-based/oracle.js';
import { SoftBound } from './soft-bound.js';

/**
 * Li, Xu, Coll, Manyà, Habet and He, "Combining Clause Learning and Branch and Bound for MaxSAT".
 * The solver looks for a solution that beats the best, so its refutation proves the best optimal.
 */
export function* searchWithLearning(context: Context, start?: Assignment): Task<undefined> {
  const oracle = new Oracle(context);
  const { solver, softs, incumbent } = oracle;
  yield* oracle.loadHardClauses();
  yield* oracle.loadSofts();
  const paid = oracle.baseCost + (yield* adaptAtMostOnes(oracle, new Set(softs.keys())));
  context.prove(paid);
  const literals = Int32Array.from(heaviestFirst(softs));
  const bound = new SoftBound(solver, literals, (one) => Number(softs.get(one)), context.random);
  solver.setMode('focused');
  const phases = new Uint8Array(solver.variableCount);
  phases.set(start ?? incumbent.best?.assignment ?? []);
  solver.suggest(phases);
  try {
    for (;;) {
      const cutoff = incumbent.best?.cost;
      if (cutoff !== undefined) bound.tighten(Number(cutoff - paid));
      if ((yield* oracle.solve([], { work: CALL_WORK })) !== 'unsatisfiable') continue;
      context.prove('infeasible', cutoff);
      return undefined;
    }
  } finally {
    context.note({ ...oracle.metrics, ...bound.metrics });
  }
}
