import { PincerError } from '../errors.js';
import { abandon, type Task } from './task.js';

/** How long the scheduler keeps the event loop. A worker that asks for its next job waits this long. */
const TURN_MILLISECONDS = 2;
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

/** Leaves the thread to other tasks for a while, or until `sooner` settles. */
export function* rest(seconds: number, sooner: Promise<unknown> = new Promise(() => {})): Task {
  let wake = (): void => {};
  try {
    if (seconds <= 0) return;
    yield waitAtMost(sooner, seconds, (end) => {
      wake = end;
    });
  } finally {
    wake();
  }
}

/**
 * Runs a task to its end, handing back the event loop as it goes. If the signal aborts, even while
 * the task waits, it ends the task and throws the signal's reason.
 */
export async function completeTask<Value>(task: Task<Value>, signal?: AbortSignal): Promise<Value> {
  let turnEnd = performance.now() + TURN_MILLISECONDS;
  let wake = (): void => {};
  const onAbort = (): void => wake();
  signal?.addEventListener('abort', onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = task.next();
      if (done) return value;
      if (typeof value !== 'number' && !signal?.aborted) {
        await new Promise<void>((resolve, reject) => {
          wake = resolve;
          Promise.resolve(value).then(() => resolve(), reject);
        });
      }
      if (performance.now() < turnEnd) continue;
      await nextTurn();
      turnEnd = performance.now() + TURN_MILLISECONDS;
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    abandon(task);
  }
}

/** Runs a task that waits for no promise to its end, without handing back the event loop. */
export function completeTaskNow<Value>(task: Task<Value>): Value {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    if (!(step.value instanceof Promise)) continue;
    abandon(task);
    throw new PincerError('usage', 'This task waits for a promise. Run it with completeTask.');
  }
}
