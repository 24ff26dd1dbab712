import { CONSTRAINT_KINDS, definePlugin, wait } from '@pincer/core';

/** Sums of larger costs could overflow a double. */
const HEAVIEST = 2n ** 500n;

export const branchAndCut = definePlugin({
  name: 'branch-and-cut',
  yieldsName: true,
  contract: 'search',
  summary:
    'Branches on the LP of the true rows, with exact cuts and bounds that are safe to trust.',
  understands: CONSTRAINT_KINDS,
  declines: ({ softWeight }) => (softWeight > HEAVIEST ? 'its weights pass 2^500' : undefined),
  create: () => ({
    *search(context, start) {
      if (start) context.offer(start);
      const { searchByCuts } = yield* wait(import('./root.js'));
      yield* searchByCuts(context);
      return context.best?.assignment.slice();
    },
  }),
});
