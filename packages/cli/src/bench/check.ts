import { isPincerError, type Problem, type Result } from '@pincer/core';
import { verifySolution } from '@pincer/problems';
import { isEqual, isFigure } from './figures.js';
import type { Measurement } from './results-file.js';

/** What a solver says of a run. */
export interface Claim extends Omit<Measurement, 'sense'> {
  /** In any form that `pincer verify` reads. */
  readonly solution: string | undefined;
}

export function failure(fault: string, seconds: number): Measurement {
  return { status: 'error', sense: null, objective: null, bound: null, seconds, fault };
}

/** What a run of ours spent, to be stored. JSON has no place for a metric that is not finite. */
export function effortOf(run: Pick<Result, 'work' | 'stages'>): Pick<Claim, 'work' | 'stages'> {
  const stages = run.stages.map(({ name, outcome, seconds, work, metrics }) => ({
    name,
    outcome,
    seconds: Number(seconds.toFixed(4)),
    work: Math.round(work),
    metrics: Object.fromEntries(
      Object.entries(metrics).filter(([, value]) => Number.isFinite(value)),
    ),
  }));
  return { work: Math.round(run.work), stages };
}

function evaluate(problem: Problem, solution: string): { objective: string } | { fault: string } {
  try {
    const { objective, reason } = verifySolution(problem, solution);
    return objective === null ? { fault: `Its solution is invalid: ${reason}.` } : { objective };
  } catch (error) {
    if (!isPincerError(error)) throw error;
    return { fault: `Its solution cannot be read: ${error.message}` };
  }
}

/** Only an objective recomputed from the solution counts. */
function checkSolution(problem: Problem, { solution, ...claim }: Claim): Measurement {
  const measurement = { ...claim, sense: problem.formula.objective.sense, objective: null };
  if (solution === undefined) {
    if (claim.status !== 'optimal' && claim.status !== 'feasible') return measurement;
    return { ...measurement, fault: 'It claims a solution, but prints none.' };
  }
  const verdict = evaluate(problem, solution);
  if ('fault' in verdict) return { ...measurement, ...verdict };
  const { objective } = verdict;
  const stated = claim.objective;
  if (stated !== null && !(isFigure(stated) && isEqual(stated, objective))) {
    return {
      ...measurement,
      objective,
      fault: `It says ${stated}, but its solution gives ${objective}.`,
    };
  }
  if (claim.status === 'optimal') return { ...measurement, objective, bound: objective };
  return {
    ...measurement,
    objective,
    status: claim.status === 'unknown' ? 'feasible' : claim.status,
  };
}

/** A trace is kept only if it ends at the checked objective, which shows that it is in its terms. */
export function check(problem: Problem, { trace, ...claim }: Claim): Measurement {
  const measurement = checkSolution(problem, claim);
  const { objective } = measurement;
  const isTrue = objective !== null && trace?.at(-1)?.[1] === Number(objective);
  return isTrue ? { ...measurement, trace } : measurement;
}
