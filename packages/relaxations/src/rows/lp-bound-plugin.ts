import {
  boundOnDemand,
  CONSTRAINT_KINDS,
  definePlugin,
  LP_ENGINE_OPTION,
  wait,
  withLpEngine,
} from '@pincer/core';

export const lpBound = definePlugin({
  name: 'lp-bound',
  yieldsName: true,
  contract: 'bounder',
  summary: "Bounds a node by the LP of the formula's rows, and fixes variables by reduced cost.",
  understands: CONSTRAINT_KINDS,
  needs: ['lp-engine'],
  options: { engine: LP_ENGINE_OPTION },
  create: ({ engine }, services) => ({
    open: (_context, node) =>
      boundOnDemand(node, function* () {
        const { LpBound } = yield* wait(import('./lp-bound.js'));
        return new LpBound(withLpEngine(services, engine), node);
      }),
  }),
});
