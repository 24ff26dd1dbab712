import { Budget, type Formula, type Result, type RunEvent, resultFrom } from '@pincer/core';
import { tap } from 'rxjs';
import { observe, type SolveOptions } from '../../solve.js';
import { misuse } from '../expressions/arguments.js';

export type Controls = Omit<SolveOptions, 'start' | 'proof'>;

/** No gap is greater, so a run with this target ends at its first solution. */
export const ANY_GAP = 2;

export function checkLimits({ timeLimit, workLimit }: Controls): void {
  const limits = [timeLimit ?? Infinity, workLimit ?? Infinity];
  if (limits.every((limit) => typeof limit === 'number' && limit >= 0)) return;
  misuse('timeLimit and workLimit must be numbers of at least 0.');
}

/** The limits of one call, which all of its runs share. */
export function budgetOf(controls: Controls): Budget {
  const { timeLimit, workLimit, signal } = controls;
  checkLimits(controls);
  return new Budget(
    { seconds: timeLimit ?? Infinity, work: workLimit ?? Infinity },
    undefined,
    signal,
  );
}

/** One run, which may take what is left of the budget. `onEvent` stops it by returning true. */
export async function solveWithin(
  formula: Formula,
  options: SolveOptions,
  budget: Budget,
  onEvent?: (event: RunEvent) => boolean,
): Promise<Result> {
  const { seconds: timeLimit, work: workLimit } = budget.remaining;
  const stopper = followerOf(budget.signal);
  const events = observe(formula, { ...options, timeLimit, workLimit, signal: stopper.signal });
  const watched = events.pipe(tap((event) => onEvent?.(event) && stopper.abort()));
  const result = await resultFrom(watched).finally(() => stopper.abort());
  budget.charge(result.work);
  return result;
}

/** A controller that also aborts when the signal does. Abort it when done, to free the signal. */
export function followerOf(signal: AbortSignal | undefined): AbortController {
  const follower = new AbortController();
  if (signal?.aborted) follower.abort();
  signal?.addEventListener('abort', () => follower.abort(), { signal: follower.signal });
  return follower;
}
