import { definePlugin, wait } from '@pincer/core';
import { Expectation } from './expectation.js';
import { fixAll, probabilitiesOf } from './fixing.js';

export const greedy = definePlugin({
  name: 'greedy',
  contract: 'rounder',
  summary: 'Always fixes the variable and value that improve the expectation the most.',
  takes: ['probabilities'],
  create: () => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      const { GreedyFixer } = yield* wait(import('./greedy-fixer.js'));
      const expectation = yield* Expectation.of(context.formula, probabilities);
      return yield* fixAll(context, probabilities, yield* GreedyFixer.of(expectation));
    },
  }),
});
