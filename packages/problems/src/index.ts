export { ENCODINGS, type Encoding, FORMATS, type Format } from './formats.js';
export type { Source } from './input/bytes.js';
export { LIMITS } from './limits.js';
export { type ReadOptions, readProblem } from './read.js';
