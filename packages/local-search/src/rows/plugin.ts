import { definePlugin, type Formula, wait } from '@pincer/core';
import { countPairs } from './disequalities.js';

const MOST_PAIRS = 2 ** 22;

export const feasibilityJump = definePlugin({
  name: 'feasibility-jump',
  yieldsName: true,
  contract: 'search',
  summary: 'Local search on integers and rows, which raises the weights of the rows it breaks.',
  understands: ['linear', 'all-different'],
  endless: true,
  declines: (formula: Formula) =>
    countPairs(formula) > MOST_PAIRS
      ? `its all-different constraints hold more than ${MOST_PAIRS} pairs of items`
      : undefined,
  create: () => ({
    *search(context, start) {
      const { search } = yield* wait(import('./feasibility-jump.js'));
      return yield* search(context, start);
    },
  }),
});
