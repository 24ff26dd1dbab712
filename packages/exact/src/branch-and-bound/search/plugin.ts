import { coarsen, definePlugin, type NodeBound, NodeState } from '@pincer/core';
import { TreeSearch } from './tree-search.js';

export const branchAndBound = definePlugin({
  name: 'branch-and-bound',
  contract: 'search',
  summary: 'Depth-first search that closes a node when a lower bound reaches the best cost.',
  options: {
    bounder: {
      type: 'chain',
      contract: 'bounder',
      help: "The bounds to try at each node, cheapest first. By default, the formula's shape decides.",
    },
  },
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
      const { formula, unit } = coarsen(context.formula);
      const node = new NodeState(formula, unit > 1n);
      const chain: NodeBound[] = [];
      try {
        const links = options.bounder ? services.resolveChain('bounder', options.bounder) : [];
        for (const { instance } of links) chain.push(instance.open(context, node));
        yield* new TreeSearch(context, node, unit, chain).run();
      } finally {
        for (const link of chain) link.close?.();
      }
      return context.best?.assignment.slice();
    },
  }),
});
