import { definePlugin, type Plugin, shuffle, wait } from '@pincer/core';
import { countShared } from './sharing.js';

export const hypergraph: Plugin<'partitioner'> = definePlugin({
  name: 'hypergraph',
  contract: 'partitioner',
  summary: 'Finds balanced parts that share few variables, by multilevel bisection.',
  options: {
    tries: {
      type: 'integer',
      min: 1,
      default: 4,
      help: 'The most attempts at each bisection. Large formulas get fewer.',
    },
    sweeps: {
      type: 'integer',
      min: 0,
      default: 1000,
      help: "When many variables are shared: the most sweeps of annealing to gather each one's clauses.",
    },
  },
  create(options) {
    let loaded: typeof import('./find-parts.js') | undefined;
    return {
      *partition(context, parts, imbalance) {
        loaded ??= yield* wait(import('./find-parts.js'));
        return yield* loaded.findParts(context, parts, imbalance, options);
      },
    };
  },
});

export const randomParts: Plugin<'partitioner'> = definePlugin({
  name: 'random-parts',
  contract: 'partitioner',
  summary: 'Deals the clauses into even parts at random: the baseline for partitioners.',
  create: () => ({
    *partition(context, parts) {
      const { formula, random } = context;
      const dealt = new Int32Array(formula.clauseCount).map((_, clause) => clause % parts);
      const partOf = shuffle(dealt, random);
      context.note({ shared: yield* countShared(formula, partOf) });
      return partOf;
    },
  }),
});
