import { definePlugin, wait } from '@pincer/core';

export const presolve = definePlugin({
  name: 'presolve',
  yieldsName: true,
  contract: 'simplifier',
  summary: 'Tightens bounds and rows, and removes the columns and rows that are not needed.',
  understands: ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'],
  create: () => ({
    *simplify(context) {
      const { simplify } = yield* wait(import('./rounds.js'));
      return yield* simplify(context);
    },
  }),
});
