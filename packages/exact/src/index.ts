import type { Plugin } from '@pincer/core';
import * as branchAndBound from './branch-and-bound/index.js';
import * as satBased from './sat-based/index.js';
import * as simplification from './simplify/index.js';

export * from './branch-and-bound/index.js';
export * from './sat-based/index.js';
export * from './simplify/index.js';

export const plugins: readonly Plugin[] = Object.values({
  ...branchAndBound,
  ...satBased,
  ...simplification,
});
