import { type Assignment, CONSTRAINT_KINDS, definePlugin } from '@pincer/core';
import { defaultPipeline } from './default-pipeline.js';
import { proofPipeline } from './proof-pipeline.js';

const SAME = { kind: 'equivalent', offset: 0n, lift: (one: Assignment) => one } as const;

export const defaultStage = definePlugin({
  name: 'default',
  yieldsName: true,
  contract: 'search',
  summary: "Stands for the pipeline that suits the formula's shape.",
  understands: CONSTRAINT_KINDS,
  standsFor: (formula, _, { writesProof }) =>
    (writesProof ? proofPipeline : defaultPipeline)(formula),
  // Only for a plugin that resolves this one as a search. A stage is written out instead.
  create: () => ({
    *search(context, start) {
      const { solution } = yield* context.solve(context.formula, 'default', SAME, { start });
      return solution?.assignment;
    },
  }),
});
