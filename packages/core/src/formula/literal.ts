/** One 0 or 1 for each variable, counted from 0. */
export type Assignment = Uint8Array;

/** A literal is 2·variable, plus 1 when negated, so it can index an array. */
export function literalOf(variable: number, negated = false): number {
  return (variable << 1) | (negated ? 1 : 0);
}

export function negate(literal: number): number {
  return literal ^ 1;
}

export function variableOf(literal: number): number {
  return literal >> 1;
}

export function isNegated(literal: number): boolean {
  return (literal & 1) === 1;
}

/** +1 for a plain literal, and −1 for a negated one. */
export function signOf(literal: number): number {
  return isNegated(literal) ? -1 : 1;
}

/** The value of its variable that makes this literal true. */
export function satisfyingValue(literal: number): number {
  return (literal & 1) ^ 1;
}

export function isTrue(assignment: Assignment, literal: number): boolean {
  return assignment[literal >> 1] !== (literal & 1);
}

/** From the signed form of files, in which variables count from 1. */
export function fromDimacs(signed: number): number {
  return signed > 0 ? (signed - 1) << 1 : ((-signed - 1) << 1) | 1;
}

/** To the signed form of files. */
export function toDimacs(literal: number): number {
  return isNegated(literal) ? -variableOf(literal) - 1 : variableOf(literal) + 1;
}
