import type { Task, Vectors } from '@pincer/core';
import { eachIndex } from '../each-index.js';

/** A vector this near the axis has no plane to turn in, and the rotation would not move it. */
const LEAST_SINE = 1e-6;

/**
 * Turns each vector in its plane with the vector for true, from the angle θ to
 * (1 − λ)·θ + λ·(π/2)·(1 − cos θ). Opposite vectors stay opposite, so negation is kept.
 */
export function* rotate({ rank, vectors }: Vectors, lambda: number): Task<Vectors> {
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
