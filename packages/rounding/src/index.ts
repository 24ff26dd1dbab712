import type { Plugin } from '@pincer/core';
import * as probabilities from './probabilities/index.js';
import * as vectors from './vectors/index.js';

export * from './probabilities/index.js';
export * from './vectors/index.js';

export const plugins: readonly Plugin[] = Object.values({ ...probabilities, ...vectors });
