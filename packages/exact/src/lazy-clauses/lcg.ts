import { CostBound, ENGINE_KINDS } from '@pincer/constraints';
import { definePlugin } from '@pincer/core';
import { BoundSearch } from './bound-search.js';
import { EngineOracle } from './engine-oracle.js';

export const lcg = definePlugin({
  name: 'lcg',
  yieldsName: true,
  contract: 'search',
  summary: 'Lazy clause generation: bounds the cost from both sides, near the best solution.',
  understands: ENGINE_KINDS,
  create: () => ({
    *search(context, start) {
      const oracle = yield* EngineOracle.load(context);
      if (start) oracle.guide(start, false);
      try {
        if (yield* oracle.findFirst())
          yield* new BoundSearch(oracle, yield* CostBound.post(oracle.engine, oracle.terms)).run();
        else context.prove('infeasible');
        return oracle.incumbent.best?.assignment;
      } finally {
        context.note(oracle.metrics);
      }
    },
  }),
});
