import { Budget, type Formula, type Result, type RunEvent, resultFrom } from '@pincer/core';
import { tap } from 'rxjs';
import { observe, type SolveOptions } from '../../solve.js';
import { misuse } from '../expressions/arguments.js';

export type Controls = Omit<SolveOptions, 'start' | 'proof'>;

/** No gap is greater, so a run with this target ends at its first solution. */
export const ANY_GAP = 2;

/** The limits of one call, which all of its runs share. */
export function budgetOf({ timeLimit, workLimit }: Controls, signal?: AbortSignal): Budget {
  const limits = { seconds: timeLimit ?? Infinity, work: workLimit ?? Infinity };
  if (Object.values(limits).every((limit) => typeof limit === 'number' && limit >= 0)) {
    return new Budget(limits, undefined, signal);
  }
  return misuse('timeLimit and workLimit must be numbers of at least 0.');
}

/** One run, which may take what is left of the budget. */
export async function solveWithin(
  formula: Formula,
  options: SolveOptions,
  budget: Budget,
  onEvent?: (event: RunEvent) => void,
): Promise<Result> {
  const { seconds: timeLimit, work: workLimit } = budget.remaining;
  const events = observe(formula, { ...options, timeLimit, workLimit, signal: budget.signal });
  const result = await resultFrom(events.pipe(tap(onEvent)));
  budget.charge(result.work);
  return result;
}
