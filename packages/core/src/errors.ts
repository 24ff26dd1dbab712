import type { Result } from './contracts/result.js';

/**
 * `input`: a file or a formula is broken. `usage`: a pipeline, an option or a call is wrong.
 * `unsound`: a plugin proved something false. `executor`: a job's thread or worker was lost.
 * `unavailable`: a queue cannot be reached, or has no worker that fits.
 */
export type ErrorCode = 'input' | 'usage' | 'unsound' | 'executor' | 'unavailable';

/** Every error that Pincer raises on purpose. Test for it with `isPincerError`. */
export class PincerError extends Error {
  override readonly name: string = 'PincerError';
  readonly code: ErrorCode;
  /** With `unsound`: the best checked solution of the run, with no bound. */
  result?: Result;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Goes by shape, because a plugin may bring its own copy of this class. */
export function isPincerError(error: unknown, code?: ErrorCode): error is PincerError {
  const candidate = error as Partial<PincerError> | null | undefined;
  return candidate?.name === 'PincerError' && (code === undefined || candidate.code === code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
