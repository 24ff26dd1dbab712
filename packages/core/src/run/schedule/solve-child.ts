import type { Link } from '../../contracts/context.js';
import type { LaneSubproblem } from '../../contracts/lanes.js';
import type { Result } from '../../contracts/result.js';
import { problemOf } from '../../formula/problem.js';
import { formatPipeline } from '../../pipeline/format.js';
import { inlined } from '../../pipeline/inline.js';
import { limitsOf } from '../../pipeline/plan.js';
import { Budget } from '../../tasks/budget.js';
import { supervise } from '../../tasks/supervise.js';
import type { Task } from '../../tasks/task.js';
import { Board } from '../board/board.js';
import { linkBoards } from '../board/link.js';
import { resultOf } from '../board/standing.js';
import { asRelaxed } from './flowing.js';
import type { Scope } from './scope.js';

export interface Connection {
  readonly link: Link;
  readonly creditTo: string;
}

/** Runs a pipeline on a board of its own, as part of a stage's work. */
export function* solveChild(
  { formula, pipeline, start, limits, isOutdated }: LaneSubproblem,
  outer: Scope,
  connection?: Connection,
): Task<Result> {
  const { run } = outer;
  const plan = inlined(run.plan(pipeline), run.settings.registry, formula);
  const board = new Board(formula, run);
  const budget = new Budget(limitsOf(limits), outer.budget);
  const startedAt = run.seconds;
  const part = connection && linkBoards(outer.board, board, connection.link, connection.creditTo);
  try {
    if (start) board.check(start, 'start');
    const lane = { share: 1 };
    const scope = {
      ...outer,
      board,
      budget,
      lane,
      feedsAnother: false,
      isReported: false,
      freeLanes: 1,
    };
    const shouldStop = (): boolean => budget.isSpent || Boolean(isOutdated?.());
    const ending = yield* supervise(run.runPlan(plan, scope, start), { budget, shouldStop });
    const limit = budget.work <= 0 ? 'work' : 'time';
    return resultOf(problemOf(formula), board, {
      relaxed: asRelaxed(ending?.value),
      stoppedBy: budget.isSpent ? limit : 'finished',
      seconds: run.seconds - startedAt,
      work: budget.spent,
      pipeline: formatPipeline(plan.source),
      stages: [],
    });
  } finally {
    part?.();
  }
}
