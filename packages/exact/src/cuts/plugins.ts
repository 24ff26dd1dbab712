import { boundOnDemand, definePlugin, type Formula, shapeOf, wait } from '@pincer/core';

function declines(formula: Formula): string | undefined {
  return shapeOf(formula).isQuadratic ? undefined : 'it takes only cuts and other quadratic costs';
}

export const oddCycles = definePlugin({
  name: 'odd-cycles',
  yieldsName: true,
  contract: 'bounder',
  summary: 'The odd-cycle inequalities of a sparse cut or quadratic cost, with fixing and dives.',
  declines,
  create: () => ({
    open: (context, node) =>
      boundOnDemand(node, function* () {
        const { openOddCycleBound } = yield* wait(import('./odd-cycles/node-bound.js'));
        return yield* openOddCycleBound(context, node);
      }),
  }),
});

export const reduceGraph = definePlugin({
  name: 'reduce-graph',
  yieldsName: true,
  contract: 'simplifier',
  summary: 'Shrinks a sparse cut or quadratic cost by low degrees, heavy edges and cut vertices.',
  options: {
    effort: {
      type: 'number',
      default: 30_000_000,
      min: 0,
      help: 'The work allowed for the blocks that cut vertices part from the largest.',
    },
    solver: {
      type: 'pipeline',
      default: 'branch-and-bound(alone=true)',
      help: 'Solves those blocks.',
    },
  },
  declines,
  create: ({ effort, solver }) => ({
    *simplify(context) {
      const { reduceGraph } = yield* wait(import('./reduce/reduce.js'));
      return yield* reduceGraph(context, solver, effort);
    },
  }),
});
