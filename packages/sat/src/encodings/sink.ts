import { PincerError } from '@pincer/core';

/** Where an encoding writes. Variables and literals are those of `@pincer/core`. */
export interface ClauseSink {
  /** Returns a variable that no clause has used so far. */
  addVariable(): number;
  /** The sink must copy what it keeps. An empty clause is a contradiction. */
  addClause(literals: readonly number[]): void;
}

/** A minus sign gives away a literal as DIMACS writes it, which would encode another constraint. */
export function checkLiteral(literal: number): number {
  if (Number.isInteger(literal) && literal >= 0) return literal;
  throw new PincerError(
    'usage',
    `${literal} is not a literal. Make one with literalOf, or with fromDimacs from a signed number.`,
  );
}
