import { Budget } from '../../tasks/budget.js';
import { supervise } from '../../tasks/supervise.js';
import type { Task } from '../../tasks/task.js';
import { interleave } from './interleave.js';

/** How much of a stage's work goes to a helper. */
export interface Sharing {
  /** The work that the helper does before the task begins. A negative amount delays the helper. */
  readonly headStart?: number;
  /** Its work for each unit of the task's, above 0, once it has done `spent` in all. */
  share(spent: number): number;
}

/**
 * Runs `task` to its end, and `helper` beside it for as long as both last. The helper may be any
 * task, such as a pipeline from `context.solve`. They share by counted work, so a run repeats.
 */
export function runBeside(task: Task, helper: Task<unknown>, sharing: Sharing): Task {
  const budget = new Budget({ work: Infinity, seconds: Infinity });
  const lane = { share: sharing.share(0) };
  const lead = (sharing.headStart ?? 0) / lane.share;
  const shouldStop = (): boolean => {
    lane.share = sharing.share(budget.spent);
    return false;
  };
  const supervised = supervise(helper, { budget, shouldStop });
  const branches = [
    { task, lane: { share: 1 }, charge: Math.max(lead, 0) },
    { task: supervised, lane, charge: Math.max(-lead, 0), isSpare: true },
  ];
  return interleave(branches, { byClock: false, overlapsWaits: false, stepsInARow: 1 });
}
