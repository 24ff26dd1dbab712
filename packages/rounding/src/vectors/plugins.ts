import {
  type Assignment,
  type Context,
  definePlugin,
  type Relaxed,
  type Task,
  wait,
} from '@pincer/core';

const TRIALS_OPTION = {
  type: 'integer',
  min: 1,
  default: 50,
  help: 'How many hyperplanes to try.',
} as const;

export const hyperplane = definePlugin({
  name: 'hyperplane',
  contract: 'rounder',
  summary:
    'Cuts the vectors by random hyperplanes, after Goemans and Williamson, and keeps the best.',
  takes: ['vectors'],
  options: { trials: TRIALS_OPTION },
  create: ({ trials }) => ({
    *round(context: Context, relaxed: Relaxed): Task<Assignment> {
      const { bestCut, checkedVectors } = yield* wait(import('./hyperplane.js'));
      const vectors = checkedVectors('hyperplane', context.formula, relaxed);
      return yield* bestCut(context, vectors, trials);
    },
  }),
});

export const rotatedHyperplane = definePlugin({
  name: 'rotated-hyperplane',
  yieldsName: true,
  contract: 'rounder',
  summary:
    'Turns each vector towards true or false, after Feige and Goemans, and then cuts by hyperplanes.',
  takes: ['vectors'],
  options: {
    rotation: {
      type: 'number',
      min: 0,
      max: 1,
      default: 0.806765,
      help: 'How far to turn. The default suits MAX-2-SAT, 0.5 suits MAX-DICUT, and 0 turns nothing.',
    },
    trials: TRIALS_OPTION,
  },
  create: ({ rotation, trials }) => ({
    *round(context, relaxed) {
      const { bestCut, checkedVectors } = yield* wait(import('./hyperplane.js'));
      const { rotate } = yield* wait(import('./rotated-hyperplane.js'));
      const vectors = checkedVectors('rotated-hyperplane', context.formula, relaxed);
      return yield* bestCut(context, yield* rotate(vectors, rotation), trials);
    },
  }),
});
