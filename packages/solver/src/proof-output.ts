import { PincerError, type Problem, type RunOptions } from '@pincer/core';
import { clausePlacesOf } from '@pincer/problems';

/** What core needs to write a proof. It refuses a problem that can have none. */
export function proofOutput(
  problem: Problem,
  write: (bytes: Uint8Array) => void,
): RunOptions['proof'] {
  if (typeof write === 'function') return { write, places: clausePlacesOf(problem) };
  throw new PincerError('usage', 'proof must be a function, which gets the bytes of the proof.');
}
