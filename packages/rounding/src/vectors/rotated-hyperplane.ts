import { definePlugin, type Task, type Vectors } from '@pincer/core';
import { eachIndex } from '../each-index.js';
import { bestCut, checkedVectors, TRIALS_OPTION } from './hyperplane.js';

/** A vector this near the axis has no plane to turn in, and the rotation would not move it. */
const LEAST_SINE = 1e-6;

/**
 * Turns each vector in its plane with the vector for true, from the angle θ to
 * (1 − λ)·θ + λ·(π/2)·(1 − cos θ). Opposite vectors stay opposite, so negation is kept.
 */
function* rotate({ rank, vectors }: Vectors, lambda: number): Task<Vectors> {
  const turned = vectors.slice();
  const truth = vectors.length - rank;
  yield* eachIndex(truth / rank, rank + 20, (variable) => {
    const first = variable * rank;
    let cosine = 0;
    for (let k = 0; k < rank; k++) cosine += vectors[first + k] * vectors[truth + k];
    let square = 0;
    for (let k = 0; k < rank; k++)
      square += (vectors[first + k] - cosine * vectors[truth + k]) ** 2;
    const sine = Math.sqrt(square);
    if (sine < LEAST_SINE) return;
    const angle = (1 - lambda) * Math.atan2(sine, cosine) + lambda * (Math.PI / 2) * (1 - cosine);
    const own = Math.sin(angle) / sine;
    const along = Math.cos(angle) - own * cosine;
    for (let k = 0; k < rank; k++) {
      turned[first + k] = own * vectors[first + k] + along * vectors[truth + k];
    }
  });
  return { kind: 'vectors', rank, vectors: turned };
}

export const rotatedHyperplane = definePlugin({
  name: 'rotated-hyperplane',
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
      const vectors = checkedVectors('rotated-hyperplane', context.formula, relaxed);
      return yield* bestCut(context, yield* rotate(vectors, rotation), trials);
    },
  }),
});
