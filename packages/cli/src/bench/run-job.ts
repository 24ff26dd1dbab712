import {
  type Executor,
  formulaOf,
  isPincerError,
  type Job,
  messageOf,
  type Pipeline,
  type Result,
  readPipeline,
  resultFrom,
} from '@pincer/core';
import { defaultPipeline } from '@pincer/solver';
import { fromEvent, merge, takeUntil, tap } from 'rxjs';
import { uptime } from '../io/interrupt.js';
import { digitsOf } from '../solve/answer.js';
import { type Claim, check, effortOf, failure } from './check.js';
import { isEqual } from './figures.js';
import type { Measurement } from './results-file.js';
import { Trace } from './trace.js';
import type { Trial } from './trial.js';

function claimOf({ problem, readSeconds }: Trial, result: Result): Claim {
  const { status, exact, solution, pipeline } = result;
  return {
    status,
    // A job sees the formula alone, so with rounded weights it does not know the true objective.
    objective: problem.objectiveOf ? null : exact.objective,
    bound: exact.bound,
    solution: solution && `v ${digitsOf(problem.decode(solution.assignment))}`,
    seconds: readSeconds + result.seconds,
    pipeline,
    foundBy: result.foundBy ?? undefined,
    provedBy: result.provedBy ?? undefined,
    ...effortOf(result),
  };
}

/** Gets the executor's threads started, so that no measured job pays for that. */
export async function warmUp(
  executor: Executor,
  threads: number,
  signal: AbortSignal,
): Promise<void> {
  const job: Job = {
    formula: formulaOf({}),
    pipeline: { plugin: 'one-flip' },
    seed: 1,
    limits: {},
  };
  const events = merge(...Array.from({ length: threads }, () => executor.run(job)));
  await events.pipe(takeUntil(fromEvent(signal, 'abort'))).forEach(() => {});
}

/** Runs a pipeline as one job on the executor. The time for reading comes off its limit. */
export async function runJob(
  pipeline: Pipeline | undefined,
  trial: Trial,
  executor: Executor,
): Promise<Measurement> {
  const { problem, readSeconds, seed, timeLimit, workLimit, signal } = trial;
  const { formula } = problem;
  const startedAt = uptime() - readSeconds;
  const job: Job = {
    formula,
    pipeline: pipeline ?? readPipeline(defaultPipeline(formula)),
    seed,
    limits: { seconds: timeLimit && Math.max(0, timeLimit - readSeconds), work: workLimit },
  };
  const trace = new Trace();
  const events = executor.run(job).pipe(
    takeUntil(fromEvent(signal, 'abort')),
    tap((event) => {
      if (event.type === 'warning') trial.warn(event.message);
      if (event.type === 'solution') trace.add(readSeconds + event.seconds, event.objective ?? NaN);
    }),
  );
  let claim: Claim;
  try {
    claim = { ...claimOf(trial, await resultFrom(events)), trace: trace.points };
  } catch (error) {
    // With no queue nothing was measured, so the benchmark stops and can be resumed.
    if (isPincerError(error, 'unavailable')) throw error;
    return failure(`It failed: ${messageOf(error)}`, uptime() - startedAt);
  }
  // A proof on rounded weights is one for the user only if the true objective meets the bound.
  const isRounded = claim.status === 'optimal' && problem.objectiveOf !== undefined;
  if (!isRounded) return check(problem, claim);
  const checked = check(problem, { ...claim, status: 'feasible' });
  const { objective, bound } = checked;
  const isMet = objective && bound && isEqual(objective, bound, problem.tolerance);
  return isMet ? { ...checked, status: 'optimal' } : checked;
}
