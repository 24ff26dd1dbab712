import { ENGINE_KINDS } from '@pincer/constraints';
import { definePlugin, wait } from '@pincer/core';

export const lcgLns = definePlugin({
  name: 'lcg-lns',
  yieldsName: true,
  contract: 'search',
  summary: 'Frees a part of the best solution, and solves that part by lazy clause generation.',
  understands: ENGINE_KINDS,
  endless: true,
  create: () => ({
    *search(context) {
      const { improveByNeighbourhoods } = yield* wait(import('./improve.js'));
      return yield* improveByNeighbourhoods(context);
    },
  }),
});
