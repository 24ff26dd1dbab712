import { definePlugin, wait } from '@pincer/core';
import { loadHighs } from './load.js';
import { iterationWork, setupWork } from './work.js';

/** WebAssembly has 2 GB of memory, and a factorisation needs many times the matrix. */
const MOST_ENTRIES = 5_000_000;

export const lpHighs = definePlugin({
  name: 'lp-highs',
  contract: 'lp-engine',
  summary: 'Solves linear programs with the simplex method of HiGHS, with warm starts.',
  create: () => ({
    estimateWork: (size) =>
      size.entries + size.rows + size.columns > MOST_ENTRIES
        ? Infinity
        : setupWork(size) + size.rows * iterationWork(size),
    *open(program) {
      const { HighsModel } = yield* wait(import('./model.js'));
      return new HighsModel(yield* loadHighs(), program);
    },
  }),
});
