import { coarsen, definePlugin, type Plugin } from '@pincer/core';
import { DECOMPOSITION_OPTIONS, prepareSearch } from './set-up.js';
import { searchTree } from './tree.js';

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
  spreads: true,
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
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
