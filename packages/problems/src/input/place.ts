import { isPincerError, PincerError } from '@pincer/core';

/** Where a reader stands in its file. Readers throw bare causes, and `locate` adds the place. */
export class Place {
  line = 1;

  constructor(
    private readonly name: string,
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

  /** Fails on account of an earlier line. */
  failAt(line: number, cause: string): never {
    this.line = line;
    return fail(cause);
  }
}

export function fail(cause: string): never {
  throw new PincerError('input', cause);
}
