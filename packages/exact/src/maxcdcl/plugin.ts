import { definePlugin, shapeOf, wait } from '@pincer/core';
import { SOFT_BATCH } from '../sat-based/oracle.js';

export const maxCdcl = definePlugin({
  name: 'max-cdcl',
  yieldsName: true,
  contract: 'search',
  summary: 'Branch and bound that learns a clause from each node that its bound closes.',
  declines(formula) {
    if (formula.hugeWeights) return 'its weights add up to more than 2^53';
    if (shapeOf(formula).softCount > SOFT_BATCH) return `it has over ${SOFT_BATCH} soft clauses`;
    return undefined;
  },
  create: () => ({
    *search(context, start) {
      const { searchWithLearning } = yield* wait(import('./search.js'));
      return yield* searchWithLearning(context, start);
    },
  }),
});
