import type { Solution } from '../../contracts/context.js';
import type { Result, Standing, Status } from '../../contracts/result.js';
import {
  type Decimal,
  decimalToNumber,
  formatDecimal,
  subtractDecimals,
} from '../../formula/decimal.js';
import { boundAt, gapBetween, objectiveAt } from '../../formula/objective.js';
import type { Problem } from '../../formula/problem.js';
import type { Board } from './board.js';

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

function statusOf(problem: Problem, board: Board): Status {
  if (board.infeasible) return 'infeasible';
  if (!board.best) return 'unknown';
  if (!board.isSolved) return 'feasible';
  // On rounded weights the cost can meet its bound while the user's two figures stay apart.
  const bound = boundAt(problem.formula.objective, board.lowerBound);
  const apart = subtractDecimals(exactObjective(problem, board.best), bound);
  const isMet = apart.units === 0n || Math.abs(decimalToNumber(apart)) < (problem.tolerance ?? 0);
  return isMet ? 'optimal' : 'feasible';
}

export function withCertifiedBound(
  result: Result,
  problem: Problem,
  certified: bigint | 'infeasible' | undefined,
): Result {
  if (certified === undefined) return result;
  const bound = certified === 'infeasible' ? null : boundAt(problem.formula.objective, certified);
  const exact = { ...result.exact, certifiedBound: bound && formatDecimal(bound) };
  return { ...result, certifiedBound: bound && decimalToNumber(bound), exact };
}

export function resultOf(problem: Problem, board: Board, facts: RunFacts): Result {
  const standing = standingOf(problem, board);
  return {
    status: statusOf(problem, board),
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
