import type { Plugin } from '@pincer/core';
import { conditional } from './probabilities/conditional.js';
import { dive } from './probabilities/dive.js';
import { greedy } from './probabilities/greedy.js';
import { sample } from './probabilities/sample.js';
import { hyperplane } from './vectors/hyperplane.js';
import { rotatedHyperplane } from './vectors/rotated-hyperplane.js';

export { conditional, greedy, hyperplane, sample };

export const plugins: readonly Plugin[] = [
  conditional,
  greedy,
  sample,
  hyperplane,
  rotatedHyperplane,
  dive,
];
