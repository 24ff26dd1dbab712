import type { Plugin } from '@pincer/core';
import { conditional, dive, greedy } from './probabilities/plugins.js';
import { sample } from './probabilities/sample.js';
import { hyperplane, rotatedHyperplane } from './vectors/plugins.js';

export { conditional, greedy, hyperplane, sample };

export const plugins: readonly Plugin[] = [
  conditional,
  greedy,
  sample,
  hyperplane,
  rotatedHyperplane,
  dive,
];
