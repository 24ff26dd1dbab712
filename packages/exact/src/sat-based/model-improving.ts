import { definePlugin, wait } from '@pincer/core';
import { estimateMegabytes } from './oracle.js';

export const modelImproving = definePlugin({
  name: 'model-improving',
  contract: 'search',
  summary: 'Improves the best solution by SAT calls near it, and bounds the cost to prove it.',
  endless: true,
  options: {
    conflicts: {
      type: 'integer',
      min: 1,
      default: 200,
      help: 'The conflicts to spend on satisfying one more soft clause.',
    },
    clauses: {
      type: 'integer',
      min: 0,
      default: 500_000,
      help: 'The most clauses to spend on bounding the cost, which a proof needs.',
    },
    megabytes: {
      type: 'integer',
      min: 0,
      default: 256,
      help: 'Decline a formula whose SAT solver would need more memory than this.',
    },
  },
  declines(formula, { megabytes }) {
    const needed = Math.floor(estimateMegabytes(formula));
    if (needed <= megabytes) return undefined;
    return `it would need about ${needed} MB; raise its megabytes option to allow that`;
  },
  create: (options, services) => ({
    *search(context, start) {
      const { improveModel } = yield* wait(import('./improve-model.js'));
      return yield* improveModel(context, services, options, start);
    },
  }),
});
