import type { Plugin } from '@pincer/core';
import * as clauses from './clauses/index.js';
import * as quadratic from './quadratic/index.js';

export * from './clauses/index.js';
export * from './quadratic/index.js';

export const plugins: readonly Plugin[] = Object.values({ ...clauses, ...quadratic });
