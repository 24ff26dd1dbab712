import { definePlugin, wait } from '@pincer/core';

export const simplify = definePlugin({
  name: 'simplify',
  contract: 'simplifier',
  summary: 'Hands the stages after it a smaller formula with the same optimum.',
  options: {
    effort: {
      type: 'number',
      default: 30_000_000,
      min: 0,
      help: 'The work allowed for elimination. Heavy clauses and components each get half as much.',
    },
    solver: {
      type: 'pipeline',
      default: 'core-guided',
      help: 'Solves small components, and tries heavy soft clauses as hard ones.',
    },
  },
  certifies: true,
  create: ({ effort, solver }) => ({
    *simplify(context) {
      const { simplifyFormula } = yield* wait(import('./steps.js'));
      return yield* simplifyFormula(context, solver, effort);
    },
  }),
});
