import type { Plugin } from '@pincer/core';
import { encode } from './encoding/plugin.js';
import { presolve } from './presolve/plugin.js';
import { subtourCuts } from './subtour-cuts/plugin.js';

export { type Tours, toursOf, useArcs } from './circuit/arc-costs.js';
export { circuitRows } from './circuit/lp-rows.js';
export { encodeFormula } from './encoding/plugin.js';
export { CostBound } from './engine/cost-bound.js';
export { type CostTerms, loadCostTerms } from './engine/cost-terms.js';
export type { Engine, EngineOptions } from './engine/engine.js';
export { ENGINE_KINDS } from './engine/kinds.js';
export { extendEngine, loadEngine } from './engine/load.js';
export { type Brancher, type Integer, minus, type Propagator } from './engine/propagator.js';
export { addWideRow, type Completion, type WideRow } from './linear/wide-row.js';
export type { IncrementalSolver } from './subtour-cuts/edge-choice.js';
export { forcePaths, type Skeleton } from './subtour-cuts/forced-paths.js';
export { subtourCuts };

export const plugins: readonly Plugin[] = [encode, presolve, subtourCuts()];
