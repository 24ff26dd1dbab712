import type { Plugin } from '@pincer/core';
import * as dualSolvers from './dual/index.js';
import * as methods from './lagrangian/index.js';
import * as partitioners from './partition/index.js';

export * from './dual/index.js';
export * from './lagrangian/index.js';
export * from './partition/index.js';

export const plugins: readonly Plugin[] = Object.values({
  ...partitioners,
  ...dualSolvers,
  ...methods,
});
