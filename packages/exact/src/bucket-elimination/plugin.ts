import { definePlugin, wait } from '@pincer/core';

export const bucketElimination = definePlugin({
  name: 'bucket-elimination',
  yieldsName: true,
  contract: 'search',
  summary: 'Dynamic programming for a formula of small treewidth. On any other it ends at once.',
  options: {
    entries: {
      type: 'integer',
      min: 2,
      max: 2 ** 29,
      default: 2 ** 25,
      help: 'The most entries of all tables together. Each takes up to 8 bytes.',
    },
  },
  declines: ({ hugeWeights }) => hugeWeights && 'its weights add up to more than 2^53',
  create: ({ entries }) => ({
    *search(context) {
      const { eliminateBuckets } = yield* wait(import('./search.js'));
      return yield* eliminateBuckets(context, entries);
    },
  }),
});
