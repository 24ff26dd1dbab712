import { definePlugin, type Plugin, shuffle } from '@pincer/core';
import { concentrate } from './concentration.js';
import { partitionMultilevel } from './multilevel.js';
import { countShared } from './sharing.js';

/** With a smaller part of the variables shared, bisection has found real structure. */
const DENSE_SHARING = 0.2;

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
  create: ({ tries, sweeps }) => ({
    *partition(context, parts, imbalance) {
      const { formula, random } = context;
      const largest = Math.ceil(((1 + imbalance) * formula.clauseCount) / parts);
      let partOf = yield* partitionMultilevel(formula, { parts, largest, tries }, random);
      let shared = yield* countShared(formula, partOf);
      if (sweeps > 0 && shared > DENSE_SHARING * formula.variableCount) {
        partOf = yield* concentrate(formula, partOf, { parts, largest, sweeps }, random);
        shared = yield* countShared(formula, partOf);
      }
      context.note({ shared });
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
