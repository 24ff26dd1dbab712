import { abandon, type Task } from '../../tasks/task.js';
import type { Lane } from './scope.js';

export interface Branch {
  readonly task: Task<unknown>;
  readonly lane: Lane;
  /** A helper or a copy on a spare thread, which is ended when the other branches are done. */
  readonly isSpare?: boolean;
  /** It begins as if it had already had this much of the thread, divided by its share. */
  readonly charge?: number;
}

export interface Fairness {
  /** Share the thread by measured time, which is fairer than counted work but not repeatable. */
  readonly byClock: boolean;
  /** While one branch waits for a promise, let the others run. That is not repeatable either. */
  readonly overlapsWaits: boolean;
  /** The lane that holds these branches. Its share is kept at the sum of theirs. */
  readonly within?: Lane;
  readonly stepsInARow?: number;
}

interface Runner extends Branch {
  /** What it has had of the thread, divided by its share. */
  charge: number;
  isWaiting: boolean;
}

/** A branch keeps the thread for a few steps in a row, which keeps its data in the cache. */
const STEPS_IN_A_ROW = 4;

/** Runs branches on one thread, always resuming the one that has had the least. */
export function* interleave(branches: readonly Branch[], fairness: Fairness): Task {
  let runners: Runner[] = branches.map((branch) => ({ charge: 0, ...branch, isWaiting: false }));
  const { stepsInARow = STEPS_IN_A_ROW } = fairness;
  let level = 0;
  let wake = (): void => {};
  try {
    while (runners.some((runner) => !runner.isSpare)) {
      const runner = neediest(runners);
      if (!runner) {
        yield new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      if (fairness.within) {
        fairness.within.share = runners.reduce((sum, { lane }) => sum + lane.share, 0);
      }
      // Time spent waiting earns no credit.
      runner.charge = Math.max(runner.charge, level);
      level = runner.charge;
      for (let turn = 0; turn < stepsInARow; ) {
        const startedAt = performance.now();
        const step = runner.task.next();
        if (step.done) {
          runners = runners.filter((other) => other !== runner);
          break;
        }
        if (typeof step.value === 'number') {
          const used = fairness.byClock ? performance.now() - startedAt : step.value;
          runner.charge += used / runner.lane.share;
          // A wait is no step, so the order of work does not depend on how code is loaded.
          turn++;
        } else if (fairness.overlapsWaits) {
          runner.isWaiting = true;
          const resume = (): void => {
            runner.isWaiting = false;
            wake();
          };
          step.value.then(resume, resume);
          break;
        }
        yield step.value;
      }
    }
  } finally {
    abandonAll(runners);
  }
}

function neediest(runners: readonly Runner[]): Runner | undefined {
  let chosen: Runner | undefined;
  for (const runner of runners) {
    if (!runner.isWaiting && (!chosen || runner.charge < chosen.charge)) chosen = runner;
  }
  return chosen;
}

/** A branch that throws as it ends must not keep the others from cleaning up. */
function abandonAll(branches: readonly Branch[]): void {
  const errors: unknown[] = [];
  for (const { task } of branches) {
    try {
      abandon(task);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
