import type { Solution } from '../contracts/context.js';
import type { Relaxed } from '../contracts/stages.js';
import { type Decimal, decimalToNumber, formatDecimal } from '../formula/decimal.js';
import type { Assignment } from '../formula/literal.js';
import { boundAt, gapBetween, objectiveAt, type Sense } from '../formula/objective.js';
import type { Problem } from '../formula/problem.js';
import type { Board } from './board.js';

export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/** `finished`: the pipeline came to its end with no proof. `signal`: the caller stopped the run. */
export type StopReason = 'proof' | 'gap' | 'time' | 'work' | 'signal' | 'finished';

export type StageOutcome = 'running' | 'finished' | 'stopped' | 'declined' | 'failed';

/** A stage inside `repeat` has one report for all its rounds, with the last round's metrics. */
export interface StageReport {
  /** Tells apart the stages of one run, copies on other threads included. */
  readonly id: string;
  readonly name: string;
  readonly outcome: StageOutcome;
  /** Why it declined or failed. */
  readonly message?: string;
  readonly seconds: number;
  readonly work: number;
  readonly metrics: Readonly<Record<string, number>>;
}

/** Where a run stands, in the user's terms. */
export interface Standing {
  readonly objective: number | null;
  /** No solution is better than this. `null` when there is no solution at all. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** The same two figures in full digits, which a double may not hold. */
  readonly exact: { readonly objective: string | null; readonly bound: string | null };
}

export interface Result extends Standing {
  readonly status: Status;
  readonly sense: Sense;
  /** One digit for each of the user's variables or vertices. */
  readonly assignment: Assignment | null;
  /** The best solution and the bound, in the formula's own terms. */
  readonly solution: Solution | undefined;
  readonly lowerBound: bigint;
  /** The value of a pipeline that ends in a relaxation. */
  readonly relaxed?: Relaxed;
  readonly foundBy: string | null;
  readonly provedBy: string | null;
  readonly stoppedBy: StopReason;
  readonly seconds: number;
  readonly work: number;
  readonly pipeline: string;
  readonly stages: readonly StageReport[];
}

export type RunFacts = Pick<
  Result,
  'relaxed' | 'stoppedBy' | 'seconds' | 'work' | 'pipeline' | 'stages'
>;

const objectives = new WeakMap<Solution, Decimal>();

function exactObjective(problem: Problem, solution: Solution): Decimal {
  if (!problem.objectiveOf) return objectiveAt(problem.formula.objective, solution.cost);
  const value = objectives.get(solution) ?? problem.objectiveOf(solution.assignment);
  objectives.set(solution, value);
  return value;
}

export function standingOf(problem: Problem, board: Board): Standing {
  const value = board.best && exactObjective(problem, board.best);
  const bound = board.infeasible ? undefined : boundAt(problem.formula.objective, board.lowerBound);
  return {
    objective: value ? decimalToNumber(value) : null,
    bound: bound ? decimalToNumber(bound) : null,
    gap: value && bound ? gapBetween(value, bound) : null,
    exact: {
      objective: value ? formatDecimal(value) : null,
      bound: bound ? formatDecimal(bound) : null,
    },
  };
}

function statusOf(board: Board, { exact }: Standing): Status {
  if (board.infeasible) return 'infeasible';
  if (!board.best) return 'unknown';
  // On rounded weights the cost can meet its bound while the user's two figures stay apart.
  return board.closed && exact.objective === exact.bound ? 'optimal' : 'feasible';
}

export function resultOf(problem: Problem, board: Board, facts: RunFacts): Result {
  const standing = standingOf(problem, board);
  return {
    status: statusOf(board, standing),
    sense: problem.formula.objective.sense,
    ...standing,
    assignment: board.best ? problem.decode(board.best.assignment) : null,
    solution: board.best,
    lowerBound: board.lowerBound,
    foundBy: board.best?.foundBy ?? null,
    provedBy: board.provedBy ?? null,
    ...facts,
    stoppedBy: board.closed ? 'proof' : facts.stoppedBy,
  };
}
