import type { Plugin } from '@pincer/core';
import { lpJs } from './plugin.js';

export { lpJs };

export const plugins: readonly Plugin[] = [lpJs];
