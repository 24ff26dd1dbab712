import { coarsen, definePlugin, type Plugin } from '@pincer/core';
import { DECOMPOSITION_OPTIONS, prepareCampaign } from './set-up.js';
import { searchTree } from './tree.js';

export const lagrangian: Plugin<'search'> = definePlugin({
  name: 'lagrangian',
  contract: 'search',
  summary: 'Solves the formula in parts, prices their disagreement, and branches on what is left.',
  options: {
    ...DECOMPOSITION_OPTIONS,
    rounds: {
      type: 'integer',
      min: 1,
      default: 2000,
      help: 'The most rounds of prices at a node.',
    },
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
      const campaign = yield* prepareCampaign(context, formula, options, services);
      if (!campaign) return undefined;
      yield* searchTree(campaign, {
        nodes: options.nodes,
        report(bound, nodes) {
          context.note({ nodes });
          context.prove(bound === Infinity ? 'infeasible' : BigInt(bound) * unit);
        },
      });
      return undefined;
    },
  }),
});
