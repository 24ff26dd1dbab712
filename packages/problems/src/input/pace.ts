import type { Task } from '@pincer/core';

const BUSY_MILLISECONDS = 25;
const STEPS_PER_YIELD = 4096;

/** Tells a long loop when to yield. */
export function isPause(step: number): boolean {
  return step % STEPS_PER_YIELD === STEPS_PER_YIELD - 1;
}

/** Keeps timers and signals alive during long work, and ends it when the caller aborts. */
export class Pace {
  private busySince = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  async breathe(): Promise<void> {
    if (performance.now() - this.busySince > BUSY_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.busySince = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  async run<Value>(task: Task<Value>): Promise<Value> {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      await this.breathe();
    }
  }

  /** Rejects on an abort even while `work` waits for a source that has stalled. */
  guard<Value>(work: Promise<Value>): Promise<Value> {
    const { signal } = this;
    if (!signal) return work;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener('abort', abort, { once: true });
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }
}

/** Runs one of this package's tasks, none of which waits for anything, to its end. */
export function runNow<Value>(task: Task<Value>): Value {
  for (let step = task.next(); ; step = task.next()) if (step.done) return step.value;
}
