import type { Plugin } from '@pincer/core';
import { lpHighs } from './engine.js';

export { lpHighs };

export const plugins: readonly Plugin[] = [lpHighs];
