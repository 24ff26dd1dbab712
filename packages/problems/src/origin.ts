import type { Assignment, ClausePlaces, Problem } from '@pincer/core';
import type { ExactClauses } from './clauses/exact-clauses.js';
import type { Couplers } from './formats.js';
import type { Graph } from './graphs/graph.js';
import type { Statements } from './pseudo-boolean/statements.js';

/** How a file was understood, so that a user can see a wrong guess. */
export interface ReadAs {
  /** Such as `WCNF`, `edge list` or `dense matrix`. */
  readonly layout: string;
  /** The file's own counts, such as its `vertices` and `edges`. */
  readonly size: Readonly<Record<string, number>>;
  /** For a QUBO or an Ising problem. */
  readonly couplers?: Couplers;
}

/** What a problem was made from, kept so that it can be written, drawn and checked exactly. */
export interface Origin {
  readonly clauses?: ExactClauses;
  /** Of a clause file, or the reason that it can have no proof. */
  readonly places?: ClausePlaces | string;
  readonly graph?: Graph;
  readonly statements?: Statements;
  /** The formula's weights are rounded down from those of `statements`. */
  readonly isRounded?: boolean;
  /** The objective has a constant or a sense that the graph alone does not state. */
  readonly hasOwnGoal?: boolean;
  readonly readAs?: ReadAs;
  /** The assignment of the formula that stands for a Hamiltonian cycle. */
  assignmentOf?(cycle: readonly number[]): Assignment;
}

export interface TracedProblem extends Problem {
  readonly origin: Origin;
}

export function originOf(problem: Problem): Origin {
  return (problem as Partial<TracedProblem>).origin ?? {};
}

export function withReadAs(problem: Problem, readAs: ReadAs): TracedProblem {
  return { ...problem, origin: { ...originOf(problem), readAs } };
}

/** How `readProblem` understood its file, or `undefined` for a problem made in code. */
export function readAs(problem: Problem): ReadAs | undefined {
  return originOf(problem).readAs ?? problem.readAs;
}
