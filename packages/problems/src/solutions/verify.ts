import {
  type Assignment,
  clauseAt,
  costOf,
  type Formula,
  formatDecimal,
  isPincerError,
  isSatisfied,
  objectiveAt,
  PincerError,
  type Problem,
  toDimacs,
} from '@pincer/core';
import { originOf } from '../origin.js';
import { brokenRow } from '../pseudo-boolean/problem.js';
import { assignmentOf } from './assignment.js';
import { parseClaim } from './parse.js';

export interface SolutionOptions {
  /** The solution file's name, for messages. */
  readonly name?: string;
}

export interface ReadSolution {
  /** An assignment of the problem's formula. It may break hard clauses. */
  readonly assignment: Assignment;
  /** In full digits. */
  readonly claimedObjective?: string;
}

export interface Verdict {
  readonly valid: boolean;
  /** The true objective in full digits, or `null` if the assignment is not a solution. */
  readonly objective: string | null;
  /** Why it is not valid. */
  readonly reason?: string;
}

const SHOWN_LITERALS = 12;

/** Reads `v 0110`, `v 1 -2 3` or Pincer's JSON. Throws a `PincerError` if it does not fit. */
export function readSolution(
  text: string | Uint8Array,
  problem: Problem,
  { name = 'solution' }: SolutionOptions = {},
): ReadSolution {
  const claim = parseClaim(text, name, problem);
  try {
    return { assignment: assignmentOf(claim, problem), claimedObjective: claim.objective };
  } catch (error) {
    if (!isPincerError(error, 'input')) throw error;
    throw new PincerError('input', `${name}: ${error.message}`);
  }
}

function brokenClause(formula: Formula, assignment: Assignment): string {
  if (formula.contradictory) return 'the problem has an empty hard clause';
  let clause = 0;
  while (clause < formula.hardCount && isSatisfied(formula, clause, assignment)) clause++;
  if (clause === formula.hardCount) return 'it breaks a row or a global constraint';
  const literals = clauseAt(formula, clause);
  const shown = Array.from(literals.subarray(0, SHOWN_LITERALS), toDimacs).join(' ');
  return `the hard clause "${shown}${literals.length > SHOWN_LITERALS ? ' …' : ''} 0" is false`;
}

/**
 * Checks a solution and the objective that it claims, but not a claim of optimality.
 * Throws a `PincerError` only for text that is not in any form of solution.
 */
export function verifySolution(
  problem: Problem,
  text: string | Uint8Array,
  { name = 'solution' }: SolutionOptions = {},
): Verdict {
  const { formula } = problem;
  const claim = parseClaim(text, name, problem);
  let assignment: Assignment;
  try {
    assignment = assignmentOf(claim, problem);
  } catch (error) {
    if (!isPincerError(error, 'input')) throw error;
    return { valid: false, objective: null, reason: error.message };
  }
  const cost = costOf(formula, assignment);
  if (cost === undefined) {
    const reason = problem.faultOf?.(assignment);
    if (reason !== undefined) return { valid: false, objective: null, reason };
    const { statements } = originOf(problem);
    if (statements)
      return {
        valid: false,
        objective: null,
        reason: brokenRow(statements, problem.decode(assignment)),
      };
    const context = problem.kind === 'hamiltonian' ? 'the assignment encodes no cycle: ' : '';
    return { valid: false, objective: null, reason: context + brokenClause(formula, assignment) };
  }
  const objective = formatDecimal(
    problem.objectiveOf?.(assignment) ?? objectiveAt(formula.objective, cost),
  );
  if (claim.objective === undefined || claim.objective === objective)
    return { valid: true, objective };
  const reason = `the claimed objective is ${claim.objective}, but the true one is ${objective}`;
  return { valid: false, objective, reason };
}
