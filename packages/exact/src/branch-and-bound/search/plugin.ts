import { CONSTRAINT_KINDS, definePlugin, wait } from '@pincer/core';

/** Each cube is a search of its own, and a wait would hand the thread to the other branches. */
let loaded: typeof import('./run-search.js') | undefined;

export const branchAndBound = definePlugin({
  name: 'branch-and-bound',
  contract: 'search',
  summary: 'Depth-first search that closes a node when a lower bound reaches the best cost.',
  // Every leaf is a whole assignment, which core checks against all the constraints.
  understands: CONSTRAINT_KINDS,
  options: {
    bounder: {
      type: 'chain',
      contract: 'bounder',
      help: "The bounds to try at each node, cheapest first. By default the formula's shape decides.",
    },
    heuristic: {
      type: 'plugin',
      contract: 'search',
      help: 'The search that runs beside it to lower the cutoff. By default, an installed local search.',
    },
    alone: { type: 'boolean', default: false, help: 'Run no heuristic beside it.' },
    split: {
      type: 'boolean',
      default: false,
      help: 'Share the tree among the free threads or workers, as cubes that fix some variables.',
    },
    cutoff: {
      type: 'integer',
      min: 0,
      help: "Seek only solutions whose cost, in the formula's own terms, is below this.",
    },
  },
  spreads: 'split',
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
      loaded ??= yield* wait(import('./run-search.js'));
      return yield* loaded.runSearch(context, services, options);
    },
  }),
});
