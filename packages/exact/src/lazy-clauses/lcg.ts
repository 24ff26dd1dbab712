import { CostBound, ENGINE_KINDS } from '@pincer/constraints';
import { definePlugin } from '@pincer/core';
import { BoundSearch } from './bound-search.js';
import { EngineOracle } from './engine-oracle.js';

export const lcg = definePlugin({
  name: 'lcg',
  contract: 'search',
  summary: 'Lazy clause generation: bounds the cost from both sides, near the best solution.',
  understands: ENGINE_KINDS,
  create: () => ({
    *search(context, start) {
      const oracle = yield* EngineOracle.load(context);
      const search = new BoundSearch(oracle, yield* CostBound.post(oracle.engine, oracle.terms));
      if (start) oracle.guide(start, false);
      try {
        while (yield* search.step(context.lowerBound)) context.prove(...search.proof);
        context.prove('infeasible', search.proof[1]);
        return oracle.incumbent.best?.assignment;
      } finally {
        context.note(oracle.metrics);
      }
    },
  }),
});
