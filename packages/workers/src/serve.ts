import { parentPort, workerData } from 'node:worker_threads';
import {
  createLocalExecutor,
  isPincerError,
  type JobUpdate,
  messageOf,
  PincerError,
  type Plugin,
} from '@pincer/core';
import { Subject } from 'rxjs';
import { importPlugins } from './load-plugins.js';
import type { FromWorker, ToWorker, WorkerSetup } from './messages.js';

/** A job that starts late still gets this much of its time, enough for a first answer. */
const LEAST_SECONDS = 0.05;

/** The whole of a worker's entry module: runs the jobs that it is sent, one at a time. */
export async function serveJobs(builtIn: readonly Plugin[] = []): Promise<void> {
  const port = parentPort;
  if (!port) throw new PincerError('usage', 'serveJobs must be called on a worker thread.');
  const added = await Promise.all((workerData as WorkerSetup).modules.map(importPlugins));
  const executor = createLocalExecutor([...builtIn, ...added.flat()]);
  const send = (message: FromWorker): void => port.postMessage(message);
  const inbound = new Subject<JobUpdate>();

  port.on('message', (message: ToWorker) => {
    if (message.type === 'update') return inbound.next(message.update);
    const { job, sentAt } = message;
    const delay = Math.max(0, Date.now() - sentAt) / 1000;
    const limit = job.limits.seconds ?? Infinity;
    const seconds = Math.max(Math.min(limit, LEAST_SECONDS), limit - delay);
    executor.run({ ...job, limits: { ...job.limits, seconds } }, inbound).subscribe({
      next: (event) => send({ type: 'event', event }),
      error: (error: unknown) => {
        const code = isPincerError(error) ? error.code : 'executor';
        send({ type: 'error', code, message: messageOf(error) });
      },
    });
  });
}
