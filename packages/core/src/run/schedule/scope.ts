import type { Executor } from '../../contracts/executor.js';
import type { Budget } from '../../tasks/budget.js';
import type { Board } from '../board/board.js';
import type { RunState } from '../run-state.js';

/** One branch's claim on a thread. The stage that is running in the branch sets it. */
export interface Lane {
  share: number;
}

/** Where in a run a part of the pipeline finds itself. */
export interface Scope {
  readonly run: RunState;
  readonly board: Board;
  readonly budget: Budget;
  readonly lane: Lane;
  /** Its place in the pipeline, which names its stages. */
  readonly path: string;
  readonly seed: number;
  /** A later stage waits for this part to end. */
  readonly feedsAnother: boolean;
  /** False inside a plugin's own sub-formulas, whose stages stay out of the run's report. */
  readonly isReported: boolean;
  /** Set while this part may still hand its branches to the executor. */
  readonly spreadTo: Executor | undefined;
  /** How many of the executor's threads no other branch has, this one included. */
  readonly freeLanes?: number;
}

export function childScope(scope: Scope, place: number | string, changes?: Partial<Scope>): Scope {
  return { ...scope, path: scope.path === '' ? `${place}` : `${scope.path}.${place}`, ...changes };
}
