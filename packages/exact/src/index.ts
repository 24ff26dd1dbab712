import type { Plugin } from '@pincer/core';
import { cdcl } from '@pincer/sat';
import { cliques } from './branch-and-bound/cliques/plugin.js';
import { cycleLp, cycles } from './branch-and-bound/cycles/plugins.js';
import { propagation, resolution } from './branch-and-bound/propagation/plugins.js';
import { branchAndBound } from './branch-and-bound/search/plugin.js';
import { branchAndCut } from './branch-and-cut/plugin.js';
import { bucketElimination } from './bucket-elimination/plugin.js';
import { oddCycles, reduceGraph } from './cuts/plugins.js';
import { dpll } from './dpll/plugin.js';
import { lcg } from './lazy-clauses/lcg.js';
import { lcgCores } from './lazy-clauses/lcg-cores.js';
import { lcgLns } from './lazy-clauses/lcg-lns.js';
import { maxCdcl } from './maxcdcl/plugin.js';
import { coreGuided } from './sat-based/core-guided.js';
import { modelImproving } from './sat-based/model-improving.js';
import { simplify } from './simplify/plugin.js';
import { breakSymmetry } from './symmetry/plugin.js';

export {
  branchAndBound,
  cliques,
  coreGuided,
  cycleLp,
  cycles,
  modelImproving,
  propagation,
  resolution,
  simplify,
};

export const plugins: readonly Plugin[] = [
  branchAndBound,
  branchAndCut,
  bucketElimination,
  cliques,
  cycleLp,
  cycles,
  oddCycles,
  reduceGraph,
  propagation,
  resolution,
  coreGuided,
  dpll,
  maxCdcl,
  modelImproving,
  lcg,
  lcgCores,
  lcgLns,
  simplify,
  breakSymmetry,
  cdcl,
];

export type { MaxSatOptions } from './incremental/arguments.js';
export {
  IncrementalMaxSat,
  type MaxSatAnswer,
  type MinimalSets,
} from './incremental/incremental-maxsat.js';
