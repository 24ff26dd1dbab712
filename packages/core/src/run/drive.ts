import { abandon, type Task } from '../task.js';
import type { Budget } from './budget.js';
import type { RunState } from './run-state.js';

/** How long the scheduler keeps the event loop before it hands it back. */
const TURN_MILLISECONDS = 8;
/** Timers overflow at 2^31 ms, so a long wait is taken in pieces. */
const LONGEST_TIMER = 2 ** 30;

/** A macrotask: a microtask would starve timers, signals and messages. */
function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Resolves when the promise settles or the time is up. `onWait` receives a way to end it early. */
export function waitAtMost(
  promise: Promise<unknown>,
  seconds: number,
  onWait?: (wake: () => void) => void,
): Promise<void> {
  return new Promise((resolve) => {
    const delay = Math.min(1000 * seconds, LONGEST_TIMER);
    const timer = seconds === Infinity ? undefined : setTimeout(resolve, delay);
    const wake = (): void => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(wake, wake);
    onWait?.(wake);
  });
}

/** Runs a run's task until it ends or the run is stopped. */
export async function drive<Value>(
  task: Task<Value>,
  run: RunState,
  budget: Budget,
): Promise<Value | undefined> {
  let turnEnd = performance.now() + TURN_MILLISECONDS;
  try {
    while (run.stoppedBy === undefined) {
      const step = task.next();
      if (typeof step.value === 'number') {
        run.work += step.value;
        budget.spent += step.value;
      }
      if (budget.work <= 0) run.stop('work');
      if (budget.seconds <= 0) run.stop('time');
      if (step.done) return step.value;
      if (run.stoppedBy !== undefined) break;
      if (typeof step.value !== 'number') {
        await waitAtMost(step.value, budget.seconds, (wake) => {
          run.wake = wake;
        });
      }
      if (performance.now() < turnEnd) continue;
      await nextTurn();
      turnEnd = performance.now() + TURN_MILLISECONDS;
    }
    return undefined;
  } finally {
    abandon(task);
  }
}

/** Runs a task to its end, outside any run, handing back the event loop as it goes. */
export async function completeTask<Value>(task: Task<Value>): Promise<Value> {
  let turnEnd = performance.now() + TURN_MILLISECONDS;
  try {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      if (typeof step.value !== 'number') await step.value;
      if (performance.now() < turnEnd) continue;
      await nextTurn();
      turnEnd = performance.now() + TURN_MILLISECONDS;
    }
  } finally {
    abandon(task);
  }
}
