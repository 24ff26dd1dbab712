import { definePlugin } from '@pincer/core';
import { CostBound } from './cost-bound.js';
import { Improver } from './improver.js';
import { Oracle } from './oracle.js';

export const modelImproving = definePlugin({
  name: 'model-improving',
  contract: 'search',
  summary: 'Improves the best solution by SAT calls near it, then bounds the cost to prove it.',
  endless: true,
  options: {
    conflicts: {
      type: 'integer',
      min: 1,
      default: 300,
      help: 'The conflicts to spend on satisfying one more soft clause.',
    },
    clauses: {
      type: 'integer',
      min: 0,
      default: 500_000,
      help: 'The most clauses to spend on bounding the cost. Without that bound it proves nothing.',
    },
  },
  create: ({ conflicts, clauses }) => ({
    *search(context, start) {
      const oracle = new Oracle(context, 'alternating');
      const { solver } = oracle;
      try {
        yield* solver.addHardClauses(context.formula);
        yield* oracle.loadSofts();
        if (start) solver.suggest(start);
        const improver = new Improver(oracle, conflicts);
        for (improver.catchUp(); improver.cost === undefined; improver.catchUp()) {
          if ((yield* improver.attempt([], { work: 5_000_000 })) !== 'unsatisfiable') continue;
          context.prove('infeasible');
          return undefined;
        }
        const bound = new CostBound(improver, clauses);
        for (;;) {
          const before = solver.work;
          const cost: bigint = improver.cost;
          improver.favourTargets();
          yield* improver.flipEach();
          yield* improver.keepGreedily();
          if (improver.cost === cost && (yield* bound.tighten(solver.work - before + 100_000))) {
            return improver.guide;
          }
          solver.charge(100);
          if (solver.isSliceSpent) yield solver.takeWork();
        }
      } finally {
        context.note(oracle.metrics);
      }
    },
  }),
});
