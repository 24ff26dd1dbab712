import { definePlugin, wait } from '@pincer/core';

/** Each node of the tree takes a pass over the formula. */
const MOST_LITERALS = 1_000_000;

export const dpll = definePlugin({
  name: 'dpll',
  yieldsName: true,
  contract: 'search',
  summary: 'Decides the hard clauses by a tree search with lookahead, as suits small random ones.',
  declines: ({ starts, hardCount }) =>
    starts[hardCount] > MOST_LITERALS
      ? `its hard clauses have over ${MOST_LITERALS} literals`
      : undefined,
  create: () => ({
    *search(context) {
      const { decide } = yield* wait(import('./search.js'));
      return yield* decide(context);
    },
  }),
});
