import type { Plugin } from '@pincer/core';
import * as linear from './linear/index.js';
import * as semidefinite from './semidefinite/index.js';

export * from './linear/index.js';
export * from './semidefinite/index.js';

export const plugins: readonly Plugin[] = Object.values({ ...linear, ...semidefinite });
