export { resized } from '@pincer/core';
export { ClauseStore } from './elimination/clause-store.js';
export { eliminateVariables } from './elimination/eliminate.js';
export {
  encodeAtMost,
  encodeWeightedAtMost,
  weightedAtMostSteps,
} from './encodings/constraints.js';
export type { ClauseSink } from './encodings/sink.js';
export { Totalizer } from './encodings/totalizer.js';
export { type Term, WeightedSum } from './encodings/weighted-sum.js';
export { cdcl, openSatSolver } from './engine.js';
export type { SatBackend } from './session-adapter.js';
export { IntStack } from './solver/arrays.js';
export type { Answer } from './solver/cdcl.js';
export type { ExternalPropagator, Propagation, Trail } from './solver/external.js';
export type { Lookahead } from './solver/lookahead.js';
export type { SolverOptions } from './solver/options.js';
export type { SearchMode } from './solver/restart.js';
export { SatSolver, type SolveLimits } from './solver/solver.js';
