/** The formula cannot be read, or the proof does not hold. */
export class CheckError extends Error {
  override readonly name: string = 'CheckError';

  constructor(
    readonly file: 'formula' | 'proof',
    readonly line: number,
    readonly reason: string,
  ) {
    super(`${file}:${line}: ${reason}`);
  }
}

/** Thrown where the place is not known. The loop over the lines makes it a `CheckError`. */
export class Rejection extends Error {}

export function reject(reason: string): never {
  throw new Rejection(reason);
}

export function quote(token: string | undefined): string {
  if (token === undefined) return 'the end of the statement';
  return JSON.stringify(token.length > 40 ? `${token.slice(0, 40)}…` : token);
}
