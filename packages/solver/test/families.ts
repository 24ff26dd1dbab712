import { createRandom, formulaOf } from '@pincer/core';
import { generate } from '@pincer/problems';

/** Each of these gives a function from a seed to a problem. */
export const family = (name, options) => (seed) => generate(name, { ...options, seed }).problem;

/** A weighted independent set in a random graph. */
export const packing = (vertices, edges) => (seed) => {
  const random = createRandom(seed);
  const edge = () => [-1 - random.below(vertices), -1 - random.below(vertices)];
  return formulaOf({
    hard: Array.from({ length: edges }, edge),
    soft: Array.from({ length: vertices }, (_, vertex) => [1 + random.below(7), [vertex + 1]]),
  });
};
