import { definePlugin, wait } from '@pincer/core';
import { declinesUnlessQuadratic } from './configurations.js';

export const annealing = definePlugin({
  name: 'annealing',
  contract: 'search',
  summary: 'Simulated annealing on the quadratic form, in runs that grow and fit the limit.',
  endless: true,
  options: {
    sweeps: {
      type: 'integer',
      min: 1,
      default: 100,
      help: 'The length of the first run, in passes over the variables.',
    },
  },
  declines: declinesUnlessQuadratic,
  create: ({ sweeps }) => ({
    *search(context, start) {
      const { search } = yield* wait(import('./annealing.js'));
      return yield* search(context, start, sweeps);
    },
  }),
});

export const tabu = definePlugin({
  name: 'tabu',
  contract: 'search',
  summary: 'Tabu search on the quadratic form, restarted from shaken copies of its best.',
  endless: true,
  options: {
    tenure: {
      type: 'integer',
      min: 1,
      help: 'The most moves for which a flipped variable rests. By default it varies with each walk.',
    },
  },
  declines: declinesUnlessQuadratic,
  create: ({ tenure }) => ({
    *search(context, start) {
      const { search } = yield* wait(import('./tabu.js'));
      return yield* search(context, start, tenure);
    },
  }),
});
