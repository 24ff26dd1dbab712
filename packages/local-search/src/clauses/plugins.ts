import { definePlugin, wait } from '@pincer/core';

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
