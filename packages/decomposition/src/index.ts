import type { Plugin } from '@pincer/core';
import { bundle } from './dual/bundle.js';
import { cuttingPlane } from './dual/cutting-plane.js';
import { subgradient } from './dual/subgradient.js';
import { lagrangianBound } from './lagrangian/bounder.js';
import { lagrangian } from './lagrangian/search.js';
import { hypergraph, randomParts } from './partition/partitioners.js';
import { lagrangianRows } from './rows/plugin.js';
import { oneTree } from './tours/plugin.js';

export { bundle, cuttingPlane, hypergraph, lagrangian, lagrangianBound, randomParts, subgradient };

export const plugins: readonly Plugin[] = [
  hypergraph,
  randomParts,
  bundle,
  cuttingPlane,
  subgradient,
  lagrangian,
  lagrangianBound,
  lagrangianRows,
  oneTree,
];
