import type { ErrorCode, Job, JobUpdate, RunEvent } from '@pincer/core';

export interface WorkerSetup {
  /** URLs of the modules whose plugins the worker adds to those of its entry. */
  readonly modules: readonly string[];
}

export type ToWorker =
  /** `sentAt` is the wall clock, so that the time taken to start counts against the limit. */
  | { readonly type: 'job'; readonly job: Job; readonly sentAt: number }
  | { readonly type: 'update'; readonly update: JobUpdate };

/** An error loses its class between threads, so it travels as its parts. */
export type FromWorker =
  | { readonly type: 'event'; readonly event: RunEvent }
  | { readonly type: 'error'; readonly code: ErrorCode; readonly message: string };
