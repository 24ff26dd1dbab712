import type { Plugin } from '@pincer/core';
import { simplex } from './engine.js';

export { LpRows } from './lp-rows.js';
export { SafeBound, safeReach } from './safe-bound.js';
export { Simplex, type SimplexStatus } from './simplex.js';
export { simplex };

export const plugins: readonly Plugin[] = [simplex];
