import { definePlugin } from '@pincer/core';

/** Sends back the formula that it was handed. */
export const echo = definePlugin({
  name: 'echo',
  contract: 'relaxation',
  summary: 'A plugin for tests.',
  gives: 'formula',
  understands: ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'],
  create: () => ({
    *relax({ formula }) {
      yield 1;
      return { kind: 'formula', formula };
    },
  }),
});
