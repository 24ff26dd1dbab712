import type { Assignment, Problem } from '@pincer/core';
import type { ExactClauses } from './clauses/exact-clauses.js';
import type { Graph } from './graphs/graph.js';
import type { Statements } from './pseudo-boolean/statements.js';

/** What a problem was made from, kept so that it can be written, drawn and checked exactly. */
export interface Origin {
  readonly clauses?: ExactClauses;
  readonly graph?: Graph;
  readonly statements?: Statements;
  /** The formula's weights are rounded down from those of `statements`. */
  readonly isRounded?: boolean;
  /** The assignment of the formula that stands for a Hamiltonian cycle. */
  assignmentOf?(cycle: readonly number[]): Assignment;
}

export interface TracedProblem extends Problem {
  readonly origin: Origin;
}

export function originOf(problem: Problem): Origin {
  return (problem as Partial<TracedProblem>).origin ?? {};
}
