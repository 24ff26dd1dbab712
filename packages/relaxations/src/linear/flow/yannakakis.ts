import {
  definePlugin,
  LP_ENGINE_OPTION,
  type Relaxation,
  type Services,
  wait,
  withLpEngine,
} from '@pincer/core';
import type { Variant } from './stages.js';

function byFlows(services: Services, variant: Variant): Relaxation {
  return {
    *relax(context) {
      const { relaxByFlows } = yield* wait(import('./stages.js'));
      return yield* relaxByFlows(context, services, variant);
    },
  };
}

export const yannakakis = definePlugin({
  name: 'yannakakis',
  contract: 'relaxation',
  summary: 'Moves weight by network flows, then favours literals with probability ¾ or 5/9.',
  gives: 'probabilities',
  needs: ['lp-engine'],
  options: { engine: LP_ENGINE_OPTION },
  create: ({ engine }, services) =>
    byFlows(withLpEngine(services, engine), { isRefined: false, middle: 5 / 9, longestSplit: 4 }),
});

export const yannakakisRefined = definePlugin({
  name: 'yannakakis-refined',
  contract: 'relaxation',
  summary: 'The flow method with a further stage, for better ratios on 3 to 5 literals.',
  gives: 'probabilities',
  needs: ['lp-engine'],
  options: { engine: LP_ENGINE_OPTION },
  create: ({ engine }, services) =>
    byFlows(withLpEngine(services, engine), { isRefined: true, middle: 3 / 5, longestSplit: 5 }),
});
