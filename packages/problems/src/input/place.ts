import { type InputFile, isPincerError, PincerError } from '@pincer/core';

/** Where a reader stands in its file. */
export type Place = Pick<InputFile, 'line' | 'warn' | 'fail'>;

/** Readers throw bare causes, and `locate` adds the place. */
export class Position implements Place {
  line = 1;

  constructor(
    readonly name: string,
    private readonly onWarning?: (message: string) => void,
  ) {}

  warn(cause: string, line: number = this.line): void {
    this.onWarning?.(`${this.name}:${line}: ${cause}`);
  }

  locate(error: unknown): unknown {
    // An error with a cause comes from the source, such as a missing file, and is on no line.
    if (!isPincerError(error, 'input') || error.cause !== undefined) return error;
    return new PincerError('input', `${this.name}:${this.line}: ${error.message}`);
  }

  fail(cause: string, line: number = this.line): never {
    this.line = line;
    return fail(cause);
  }
}

export function fail(cause: string): never {
  throw new PincerError('input', cause);
}
