export type { IncrementalSolver } from '@pincer/constraints';
export { subtourCuts } from '@pincer/constraints';
export { clausesOf } from './clauses/list-clauses.js';
export { clausePlacesOf } from './clauses/places.js';
export {
  COUPLERS,
  type Couplers,
  ENCODINGS,
  type Encoding,
  FORMATS,
  type Format,
} from './formats.js';
export {
  type CycleOptions,
  type Edge,
  type GraphOptions,
  type GraphView,
  graphOf,
  hamiltonianCycle,
  ising,
  maxCut,
  maxDicut,
  maxSat,
  qubo,
  type Vertex,
  type WeightedClauses,
} from './from-code.js';
export type { Family, Generated } from './generators/family.js';
export { generate, generators } from './generators/generate.js';
export type { Source } from './input/bytes.js';
export { decompressed } from './input/decompress.js';
export { decodeText } from './input/text.js';
export { LIMITS } from './limits.js';
export { type ReadAs, readAs } from './origin.js';
export { plugins } from './plugins.js';
export { type ReadOptions, readProblem } from './read.js';
export {
  type ReadSolution,
  readSolution,
  type SolutionOptions,
  type Verdict,
  verifySolution,
} from './solutions/verify.js';
export { type CertifiedVerdict, verifyCertified } from './solutions/verify-certified.js';
export type { WeightInput } from './weight.js';
export { OUTPUT_FORMATS, type OutputFormat, writeProblem } from './write/write.js';
