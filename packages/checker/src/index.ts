export { type CheckOptions, checkProof } from './check.js';
export type { Bounds } from './conclusion.js';
export { CheckError } from './errors.js';
export type { Source } from './lines.js';
