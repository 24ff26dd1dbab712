/**
 * A resumable computation. About every millisecond it yields the work done since its last yield
 * (a unit is about one literal visit), or a promise to wait for. A task may be ended at any yield;
 * its `finally` blocks then run, and must not yield.
 */
export type Task<Result = void> = Generator<number | Promise<unknown>, Result, void>;

/** The work to do between two yields: about a millisecond. */
export const SLICE = 100_000;

/** Waits for a promise inside a task: `const value = yield* wait(promise)`. */
export function* wait<Value>(promise: Promise<Value>): Task<Value> {
  let settled: PromiseSettledResult<Value> | undefined;
  const done = Promise.allSettled([promise]).then(([outcome]) => {
    settled = outcome;
  });
  while (settled === undefined) yield done;
  if (settled.status === 'rejected') throw settled.reason;
  return settled.value;
}

/** Ends a task where it stands, running its `finally` blocks. */
export function abandon(task: Task<unknown>): void {
  task.return(undefined);
}
