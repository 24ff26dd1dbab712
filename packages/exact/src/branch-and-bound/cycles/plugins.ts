import { boundOnDemand, definePlugin, LP_ENGINE_OPTION, wait, withLpEngine } from '@pincer/core';

export const cycles = definePlugin({
  name: 'cycles',
  contract: 'bounder',
  summary: 'A greedy packing of the contradictory cycles of the implication graph, shortest first.',
  create: () => ({
    open: (_, node) =>
      boundOnDemand(node, function* () {
        const { GreedyCycles } = yield* wait(import('./greedy.js'));
        return new GreedyCycles(node);
      }),
  }),
});

export const cycleLp = definePlugin({
  name: 'cycle-lp',
  contract: 'bounder',
  summary: 'The best fractional packing of contradictory cycles, by linear programming.',
  needs: ['lp-engine'],
  options: { engine: LP_ENGINE_OPTION },
  create: ({ engine }, services) => ({
    open: (context, node) =>
      boundOnDemand(node, function* () {
        const { CycleLp } = yield* wait(import('./linear.js'));
        return new CycleLp(context, node, withLpEngine(services, engine));
      }),
  }),
});
