import { ENGINE_KINDS } from '@pincer/constraints';
import { definePlugin } from '@pincer/core';
import { FIRST_CONFLICTS, OLL_OPTIONS } from '../sat-based/core-guided.js';
import { Oll } from '../sat-based/oll.js';
import { EngineOracle } from './engine-oracle.js';

export const lcgCores = definePlugin({
  name: 'lcg-cores',
  yieldsName: true,
  contract: 'search',
  summary: 'Raises the lower bound by unsatisfiable cores (OLL), with lazy clause generation.',
  understands: ENGINE_KINDS,
  options: OLL_OPTIONS,
  create: (options) => ({
    *search(context) {
      const oracle = yield* EngineOracle.load(context);
      const oll = new Oll(oracle, options);
      try {
        if (!context.best) yield* oracle.solve([], { conflicts: FIRST_CONFLICTS });
        yield* oll.run();
        return undefined;
      } finally {
        context.note({ ...oracle.metrics, ...oll.metrics });
      }
    },
  }),
});
