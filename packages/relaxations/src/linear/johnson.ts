import { definePlugin } from '@pincer/core';
import { handOver } from './expected.js';

export const johnson = definePlugin({
  name: 'johnson',
  contract: 'relaxation',
  summary: 'Makes every variable true with probability ½.',
  gives: 'probabilities',
  create: () => ({
    relax: (context) =>
      handOver(context, new Float64Array(context.formula.variableCount).fill(0.5)),
  }),
});
