import { ENGINE_KINDS } from '@pincer/constraints';
import { definePlugin, wait } from '@pincer/core';
import { fixAll, probabilitiesOf } from './fixing.js';

export const conditional = definePlugin({
  name: 'conditional',
  contract: 'rounder',
  summary: 'Fixes the variables in order, each to the value with the better expectation.',
  takes: ['probabilities'],
  create: () => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      const { Expectation } = yield* wait(import('./expectation.js'));
      const { inOrder } = yield* wait(import('./conditional.js'));
      const expectation = yield* Expectation.of(context.formula, probabilities);
      return yield* fixAll(context, probabilities, inOrder(expectation));
    },
  }),
});

export const greedy = definePlugin({
  name: 'greedy',
  contract: 'rounder',
  summary: 'Always fixes the variable and value that improve the expectation the most.',
  takes: ['probabilities'],
  create: () => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      const { Expectation } = yield* wait(import('./expectation.js'));
      const { GreedyFixer } = yield* wait(import('./greedy-fixer.js'));
      const expectation = yield* Expectation.of(context.formula, probabilities);
      return yield* fixAll(context, probabilities, yield* GreedyFixer.of(expectation));
    },
  }),
});

export const dive = definePlugin({
  name: 'dive',
  yieldsName: true,
  contract: 'rounder',
  summary: 'Rounds the surest values first, propagates the rules, and learns from each dead end.',
  takes: ['probabilities'],
  understands: ENGINE_KINDS,
  options: {
    conflicts: {
      type: 'integer',
      min: 0,
      default: 10_000,
      help: 'Give up after this many dead ends.',
    },
  },
  create: ({ conflicts }) => ({
    *round(context, relaxed) {
      const { round } = yield* wait(import('./dive.js'));
      return yield* round(context, probabilitiesOf(context, relaxed), conflicts);
    },
  }),
});
