import { definePlugin, type Plugin, shuffle } from '@pincer/core';
import { partitionMultilevel } from './multilevel.js';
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
  },
  create: ({ tries }) => ({
    *partition(context, parts, imbalance) {
      const { formula, random } = context;
      const partOf = yield* partitionMultilevel(formula, { parts, imbalance, tries }, random);
      context.note({ shared: yield* countShared(formula, partOf) });
      return partOf;
    },
  }),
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
