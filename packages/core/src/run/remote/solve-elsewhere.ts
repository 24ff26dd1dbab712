import { Observable } from 'rxjs';
import type { Executor, JobUpdate } from '../../contracts/executor.js';
import type { LaneSubproblem } from '../../contracts/lanes.js';
import type { Result } from '../../contracts/result.js';
import { isPincerError, messageOf } from '../../errors.js';
import { costOf } from '../../formula/formula.js';
import { type Task, wait } from '../../tasks/task.js';
import { Board } from '../board/board.js';
import { linkBoards } from '../board/link.js';
import type { Scope } from '../schedule/scope.js';
import type { Connection } from '../schedule/solve-child.js';

/** Gives `undefined` if the job failed, or its solution does not check. */
export function* solveElsewhere(
  { formula, pipeline, start, limits, isOutdated }: LaneSubproblem,
  scope: Scope,
  executor: Executor,
  connection?: Connection,
): Task<Result | undefined> {
  const { run } = scope;
  const job = {
    formula,
    pipeline: run.plan(pipeline).source,
    input: start,
    seed: scope.seed,
    limits: {
      work: Math.min(limits?.work ?? Infinity, scope.budget.work),
      seconds: Math.min(limits?.seconds ?? Infinity, scope.budget.seconds),
    },
  };
  const stops = new Observable<JobUpdate>((subscriber) =>
    scope.board.listen(() => isOutdated?.() && subscriber.next({ type: 'stop' })),
  );
  // It stands in for the job's board, so that solutions pass up as they are found.
  const mirror = connection && new Board(formula, run);
  const part = mirror && linkBoards(scope.board, mirror, connection.link, connection.creditTo);
  const outcome: { result?: Result; error?: unknown } = {};
  const subscription = executor.run(job, isOutdated && stops).subscribe({
    next: (event) => {
      if (event.type === 'result') outcome.result = event.result;
      if (event.type === 'solution') run.guard(() => mirror?.adopt(event.solution));
      if (event.type === 'warning') run.warn(event.message, event.stack);
    },
    error: (error: unknown) => {
      outcome.error = error;
    },
  });
  try {
    yield* wait(new Promise<void>((resolve) => subscription.add(resolve)));
    const { result, error } = outcome;
    if (isPincerError(error, 'unsound')) throw error;
    const solution = result?.solution;
    if (result && (!solution || costOf(formula, solution.assignment) === solution.cost)) {
      if (solution) mirror?.adopt(solution);
      const bound = result.status === 'infeasible' ? result.status : result.lowerBound;
      mirror?.prove(bound, undefined, result.provedBy ?? 'core');
      return result;
    }
    const cause = result ? 'its solution did not check' : messageOf(error);
    run.warn(`A subproblem was solved again on this thread, because elsewhere: ${cause}`);
    return undefined;
  } finally {
    subscription.unsubscribe();
    part?.();
  }
}
