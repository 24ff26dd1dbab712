import type { Plugin } from '@pincer/core';
import { encode } from './encoding/plugin.js';

export { encodeFormula } from './encoding/plugin.js';

export const plugins: readonly Plugin[] = [encode];
export { addWideRow, type Completion, type WideRow } from './linear/wide-row.js';
