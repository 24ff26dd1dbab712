import type { Subproblem } from '../../contracts/context.js';
import type { Executor } from '../../contracts/executor.js';
import type { Result } from '../../contracts/result.js';
import { isPincerError, messageOf } from '../../errors.js';
import { costOf } from '../../formula/formula.js';
import { deriveSeed } from '../../random.js';
import { type Task, wait } from '../../tasks/task.js';
import { type Branch, interleave } from '../schedule/interleave.js';
import type { Scope } from '../schedule/scope.js';
import { solveChild } from '../schedule/solve-child.js';
import { placementOf } from './lanes.js';

/** Handing a job over costs more than this thread needs for an easy one. */
const SOLO_SECONDS = 0.005;

function* solveElsewhere(
  { formula, pipeline, start, limits }: Subproblem,
  scope: Scope,
  executor: Executor,
): Task<Result | undefined> {
  const job = {
    formula,
    pipeline: scope.run.plan(pipeline).source,
    input: start,
    seed: scope.seed,
    limits: {
      work: Math.min(limits?.work ?? Infinity, scope.budget.work),
      seconds: Math.min(limits?.seconds ?? Infinity, scope.budget.seconds),
    },
  };
  const outcome: { result?: Result; error?: unknown } = {};
  const subscription = executor.run(job).subscribe({
    next: (event) => {
      if (event.type === 'result') outcome.result = event.result;
      if (event.type === 'warning') scope.run.warn(event.message, event.stack);
    },
    error: (error: unknown) => {
      outcome.error = error;
    },
  });
  try {
    yield* wait(new Promise<void>((resolve) => subscription.add(resolve)));
  } finally {
    subscription.unsubscribe();
  }
  const { result, error } = outcome;
  if (isPincerError(error, 'unsound')) throw error;
  const solution = result?.solution;
  const isTrue = !solution || costOf(formula, solution.assignment) === solution.cost;
  if (result && isTrue) return result;
  const cause = result ? 'its solution did not check' : messageOf(error);
  scope.run.warn(`A subproblem was solved again on this thread, because elsewhere: ${cause}`);
  return undefined;
}

/** Each free lane takes the next subproblem. One that fails elsewhere is solved here. */
export function* solveAll(
  subproblems: readonly Subproblem[],
  outer: Scope,
  onSolved?: (result: Result, index: number) => void,
): Task<Result[]> {
  const { executor } = outer.run.settings;
  const results = new Array<Result>(subproblems.length);
  let next = 0;
  function* takeTurns(elsewhere?: Executor): Task {
    while (next < subproblems.length) {
      const index = next++;
      const scope = { ...outer, seed: deriveSeed(outer.seed, `${index}`) };
      const remote = elsewhere && (yield* solveElsewhere(subproblems[index], scope, elsewhere));
      results[index] = remote ?? (yield* solveChild(subproblems[index], scope));
      onSolved?.(results[index], index);
      if (remote) yield remote.work;
    }
  }
  const plugins = subproblems.flatMap(({ pipeline }) => outer.run.plan(pipeline).plugins);
  const placement = executor ? placementOf(plugins, executor) : 'local';
  if (!executor || placement === 'local') {
    yield* takeTurns();
    return results;
  }
  const joinsAt = placement === 'anywhere' ? outer.run.seconds + SOLO_SECONDS : 0;
  function* help(): Task {
    while (next < subproblems.length && outer.run.seconds < joinsAt) yield 1;
    yield* takeTurns(executor);
  }
  const branches = Array.from({ length: Math.max(1, executor.capacity) }, (_, lane): Branch => {
    const isHere = lane === 0 && placement === 'anywhere';
    return { lane: { share: 1 }, task: isHere ? takeTurns() : help() };
  });
  yield* interleave(branches, { byClock: true, overlapsWaits: true });
  return results;
}
