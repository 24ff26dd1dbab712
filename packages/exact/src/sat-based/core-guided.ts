import { definePlugin, wait } from '@pincer/core';
import { openSatSolver } from '@pincer/sat';
import { solveGreedily } from './greedy-model.js';
import { Oll } from './oll.js';
import { Oracle } from './oracle.js';

/** The first call, with nothing assumed, gives a solution to harden against if one is easy. */
export const FIRST_CONFLICTS = 1000;

export const OLL_OPTIONS = {
  stratify: { type: 'boolean', default: true, help: 'Take the heavy soft clauses first.' },
  harden: {
    type: 'boolean',
    default: true,
    help: 'Make hard each soft clause that no better solution can break.',
  },
  minimize: { type: 'boolean', default: true, help: 'Shrink each core, within a budget.' },
  exhaust: {
    type: 'boolean',
    default: true,
    help: 'Find at once how many clauses of a new core must break, within a budget.',
  },
  groups: {
    type: 'boolean',
    default: true,
    help: 'Detect groups of soft clauses of which at most one can hold.',
  },
} as const;

export const coreGuided = definePlugin({
  name: 'core-guided',
  contract: 'search',
  summary: 'Raises the lower bound by unsatisfiable cores (OLL) until a solution meets it.',
  options: {
    ...OLL_OPTIONS,
    engine: { type: 'plugin', contract: 'sat-engine', help: 'The SAT solver. Without it, cdcl.' },
  },
  certifies: true,
  create: (options, services) => ({
    *search(context, start) {
      const { formula } = context;
      const log = context.proof;
      const proof = log && new (yield* wait(import('./proof/oll-proof.js'))).OllProof(log);
      const solver = yield* openSatSolver(services, options.engine, proof?.tracer);
      const oracle = new Oracle(context, undefined, solver, proof);
      const oll = new Oll(oracle, options);
      try {
        yield* oracle.loadHardClauses();
        if (start) oracle.solver.suggest(start);
        if (formula.hardCount < formula.clauseCount && !context.best) {
          if (!start) yield* solveGreedily(oracle, FIRST_CONFLICTS);
          if (!context.best) yield* oracle.solve([], { conflicts: FIRST_CONFLICTS });
        }
        yield* oll.run();
        yield oracle.meter.take();
        return undefined;
      } finally {
        context.note({ ...oracle.metrics, ...oll.metrics, ...oll.sharing?.metrics });
        solver.dispose?.();
      }
    },
  }),
});
