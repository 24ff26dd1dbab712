import type { Budget } from './budget.js';
import { waitAtMost } from './drive.js';
import { abandon, type Task } from './task.js';

export interface Supervision {
  /** Charged with the task's work. A wait ends early when its time is up. */
  readonly budget: Budget;
  /** Asked at each yield. */
  shouldStop(): boolean;
  /** Told how long the task kept the thread, or waited, at each step. */
  spend?(seconds: number): void;
}

/** Runs a task until it ends or should stop. Gives `undefined` when it was stopped. */
export function* supervise<Value>(
  task: Task<Value>,
  supervision: Supervision,
): Task<{ value: Value } | undefined> {
  const { budget } = supervision;
  let rejection: { error: unknown } | undefined;
  let endWait: (() => void) | undefined;
  try {
    for (;;) {
      const startedAt = performance.now();
      const step = rejection ? task.throw(rejection.error) : task.next();
      rejection = undefined;
      supervision.spend?.((performance.now() - startedAt) / 1000);
      if (step.done) return { value: step.value };
      if (typeof (step.value as Promise<unknown>)?.then !== 'function') {
        // Every yield counts for something, so that a work limit always ends a run.
        const work = Math.max(Number(step.value) || 0, 1);
        budget.spent += work;
        yield work;
      } else {
        let isSettled = false;
        const settled = Promise.resolve(step.value)
          .catch((error: unknown) => {
            rejection = { error };
          })
          .then(() => {
            isSettled = true;
          });
        const waitedFrom = performance.now();
        while (!isSettled && !supervision.shouldStop()) {
          endWait?.();
          yield waitAtMost(settled, budget.seconds || Infinity, (wake) => {
            endWait = wake;
          });
        }
        supervision.spend?.((performance.now() - waitedFrom) / 1000);
      }
      if (supervision.shouldStop()) return undefined;
    }
  } finally {
    endWait?.();
    abandon(task);
  }
}
