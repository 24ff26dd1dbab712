export { encodeAtMost, encodeWeightedAtMost } from './encodings/constraints.js';
export type { ClauseSink } from './encodings/sink.js';
export { Totalizer } from './encodings/totalizer.js';
export { type Term, WeightedSum } from './encodings/weighted-sum.js';
export type { SearchMode } from './solver/pace.js';
export type { Answer } from './solver/search.js';
export { SatSolver, type SolveLimits } from './solver/solver.js';
