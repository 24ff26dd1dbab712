import { definePlugin, shapeOf, wait } from '@pincer/core';

export const weighting = definePlugin({
  name: 'weighting',
  contract: 'search',
  summary: 'Local search that raises the weights of the clauses it keeps breaking.',
  endless: true,
  create: () => ({
    *search(context, start) {
      const { search } = yield* wait(import('./weighting.js'));
      return yield* search(context, start);
    },
  }),
});

export const vertexCover = definePlugin({
  name: 'vertex-cover',
  yieldsName: true,
  contract: 'search',
  summary:
    'Local search that keeps every clause of two literals, for covers, cliques and packings.',
  endless: true,
  declines(formula) {
    const { longestHard, longestSoft } = shapeOf(formula);
    if (formula.hugeWeights) return 'its weights add up to more than 2^53';
    return Math.max(longestHard, longestSoft) > 2 ? 'a clause has over two literals' : undefined;
  },
  create: () => ({
    *search(context, start) {
      const { search } = yield* wait(import('./vertex-cover.js'));
      return yield* search(context, start);
    },
  }),
});

export const probsat = definePlugin({
  name: 'probsat',
  contract: 'search',
  summary: 'A random walk to satisfy the hard clauses, or all clauses when none is hard.',
  endless: true,
  options: {
    cb: {
      type: 'number',
      min: 1,
      max: 100,
      help: 'How strongly it shuns flips that break clauses. By default, set from their length.',
    },
  },
  create: ({ cb }) => ({
    *search(context, start) {
      const { search } = yield* wait(import('./probsat.js'));
      return yield* search(context, cb, start);
    },
  }),
});

export const descent = definePlugin({
  name: 'descent',
  contract: 'search',
  summary: 'Takes the best flip while that lowers the cost, and then starts again.',
  endless: true,
  options: {
    restart: {
      type: 'choice',
      choices: ['random', 'complement'],
      default: 'random',
      help: 'With complement, every second start is the opposite of the last local minimum.',
    },
  },
  create: ({ restart }) => ({
    *search(context, start) {
      const { search } = yield* wait(import('./descent.js'));
      return yield* search(context, restart === 'complement', start);
    },
  }),
});

export const oneFlip = definePlugin({
  name: 'one-flip',
  contract: 'search',
  summary: 'Flips single variables while that lowers the cost, and stops at a local minimum.',
  create: () => ({
    *search(context, start) {
      const { search } = yield* wait(import('./one-flip.js'));
      return yield* search(context, start);
    },
  }),
});

export const randomSearch = definePlugin({
  name: 'random-search',
  contract: 'search',
  summary: 'Tries independent random assignments. It is a baseline for the other searches.',
  endless: true,
  create: () => ({
    *search(context) {
      const { search } = yield* wait(import('./random-search.js'));
      return yield* search(context);
    },
  }),
});
