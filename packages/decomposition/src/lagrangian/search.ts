import {
  CONSTRAINT_KINDS,
  coarsen,
  definePlugin,
  type Link,
  type Plugin,
  sequence,
  stage,
  wait,
} from '@pincer/core';
import { DECOMPOSITION_OPTIONS } from './options.js';

const SAME_FORMULA: Link = {
  kind: 'equivalent',
  offset: 0n,
  lift: (same) => same,
  lower: (same) => same,
};

export const lagrangian: Plugin<'search'> = definePlugin({
  name: 'lagrangian',
  contract: 'search',
  summary: 'Solves the formula in parts, prices their disagreement, and branches on what is left.',
  options: {
    ...DECOMPOSITION_OPTIONS,
    rounds: { ...DECOMPOSITION_OPTIONS.rounds, default: 2000 },
    nodes: {
      type: 'integer',
      min: 1,
      default: 100_000,
      help: 'The most nodes when branching on shared variables. 1 gives the Lagrangian bound alone.',
    },
  },
  understands: CONSTRAINT_KINDS,
  spreads: true,
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
      if (context.formula.structure) {
        // Rows are priced as they stand. Only clauses can be split into parts and branched on.
        const { priceRows } = yield* wait(import('../rows/price-rows.js'));
        yield* priceRows(context, services.resolve('dual-solver', options.dual));
        if (options.nodes === 1 || !services.has('encode')) return undefined;
        const given = Object.entries(options).flatMap(([key, value]) =>
          value === undefined ? [] : [[key, value] as const],
        );
        const onClauses = sequence(stage('encode'), stage('lagrangian', Object.fromEntries(given)));
        yield* context.solve(context.formula, onClauses, SAME_FORMULA);
        return undefined;
      }
      const { prepareSearch, searchTree } = yield* wait(import('./on-demand.js'));
      const { formula, unit } = coarsen(context.formula);
      const state = yield* prepareSearch(context, formula, options, services);
      if (!state) return undefined;
      yield* searchTree(state, options.nodes, (bound, nodes) => {
        context.note({ nodes });
        context.prove(bound === Infinity ? 'infeasible' : BigInt(bound) * unit);
      });
      return undefined;
    },
  }),
});
