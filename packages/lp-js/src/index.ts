import type { Plugin } from '@pincer/core';

export const plugins: readonly Plugin[] = [];
