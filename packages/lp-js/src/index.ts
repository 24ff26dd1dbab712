import type { Plugin } from '@pincer/core';
import { lpJs } from './engine.js';

export { lpJs };

export const plugins: readonly Plugin[] = [lpJs];
