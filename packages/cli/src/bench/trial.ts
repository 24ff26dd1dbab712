import type { Problem } from '@pincer/core';
import type { Instance } from './instances.js';

/** One contestant's turn on one file. */
export interface Trial {
  readonly instance: Instance;
  readonly problem: Problem;
  /** How long the file took to read and to turn into a formula. */
  readonly readSeconds: number;
  readonly seed: number;
  readonly timeLimit: number | undefined;
  readonly workLimit: number | undefined;
  readonly signal: AbortSignal;
  warn(message: string): void;
}
