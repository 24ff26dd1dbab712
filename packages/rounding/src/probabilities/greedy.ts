import { definePlugin } from '@pincer/core';
import { Expectation } from './expectation.js';
import { fixAll, probabilitiesOf } from './fixing.js';
import { GreedyFixer } from './greedy-fixer.js';

export const greedy = definePlugin({
  name: 'greedy',
  contract: 'rounder',
  summary: 'Always fixes the variable and value that improve the expectation the most.',
  takes: ['probabilities'],
  create: () => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      const expectation = yield* Expectation.of(context.formula, probabilities);
      return yield* fixAll(context, probabilities, yield* GreedyFixer.of(expectation));
    },
  }),
});
