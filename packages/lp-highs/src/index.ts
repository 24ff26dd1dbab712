import type { Plugin } from '@pincer/core';
import { lpHighs } from './engine.js';
import { mip } from './mip/mip.js';

export { lpHighs, mip };

export const plugins: readonly Plugin[] = [lpHighs, mip];
