import type { Subproblem } from '../../contracts/context.js';
import type { Result } from '../../contracts/result.js';
import type { Task } from '../../tasks/task.js';
import type { Scope } from '../schedule/scope.js';
import { openLanes } from './subproblem-lanes.js';

/** Each free lane takes the next subproblem. */
export function* solveAll(
  subproblems: readonly Subproblem[],
  scope: Scope,
  onSolved?: (result: Result, index: number) => void,
): Task<Result[]> {
  const results = new Array<Result>(subproblems.length);
  const plugins = subproblems.flatMap(({ pipeline }) => scope.run.plan(pipeline).plugins);
  let next = 0;
  yield* openLanes(plugins, scope, scope.run.settings.executor?.capacity ?? 1).run(
    function* (lane) {
      while (next < subproblems.length) {
        const index = next++;
        results[index] = yield* lane.solve(subproblems[index]);
        onSolved?.(results[index], index);
      }
    },
  );
  return results;
}
