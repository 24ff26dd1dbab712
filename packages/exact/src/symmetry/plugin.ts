import { definePlugin, wait } from '@pincer/core';

export const breakSymmetry = definePlugin({
  name: 'break-symmetry',
  yieldsName: true,
  contract: 'simplifier',
  summary: 'Adds clauses that rule out the mirror images of solutions, which shortens proofs.',
  options: {
    effort: {
      type: 'number',
      default: 100_000_000,
      min: 0,
      help: 'The work allowed for finding symmetries.',
    },
  },
  create: ({ effort }) => ({
    *simplify(context) {
      const { breakSymmetries } = yield* wait(import('./lex-leader.js'));
      return yield* breakSymmetries(context, effort);
    },
  }),
});
