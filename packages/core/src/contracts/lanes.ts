import type { Task } from '../tasks/task.js';
import type { Link, Subproblem } from './context.js';
import type { Result } from './result.js';

export interface LaneSubproblem extends Subproblem {
  /** What passes up to the stage's formula. Solutions do so as they are found. */
  readonly link?: Link;
  /** Asked when the stage's best solution or bound changes. True ends the solve with what it has. */
  readonly isOutdated?: () => boolean;
}

/** A thread or a queue's worker, which solves one subproblem at a time. */
export interface SubproblemLane {
  /** It is the calling thread, which starts a subproblem at no cost. */
  readonly isHere: boolean;
  /** If a worker is lost, the subproblem is solved again on the calling thread. */
  solve(subproblem: LaneSubproblem): Task<Result>;
}

export interface Lanes {
  readonly count: number;
  /** Runs `work` once for each lane, side by side, and ends when all have. */
  run(work: (lane: SubproblemLane) => Task): Task;
}
