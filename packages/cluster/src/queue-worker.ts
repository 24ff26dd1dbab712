import { setTimeout as sleep } from 'node:timers/promises';
import type { Executor } from '@pincer/core';
import { Worker } from 'bullmq';
import { describeServer } from './address.js';
import { connect, everyTick, ignoreFailure, listen } from './connection.js';
import { JobRunner } from './job-runner.js';
import { keys, orderSchema, ownVersion, QUEUE, TICK_MILLISECONDS } from './protocol.js';
import { isRefusal, probeWrites, unusable } from './refusal.js';
import { announce } from './roster.js';

/** A dead worker's job moves to another within a lock and two checks: about four seconds. */
const STALLING = {
  lockDuration: 3000,
  lockRenewTime: 750,
  stalledInterval: 500,
  maxStalledCount: 2,
};
const CLOSING_MILLISECONDS = 500;

export interface QueueWorkerOptions {
  readonly url: string;
  /**
   * Runs the jobs, as many at once as its capacity. Its plugins are all that a job can use.
   * Worker threads suit best, as they leave this thread free to renew its locks.
   */
  readonly executor: Executor;
  /** The names of the executor's plugins. */
  readonly plugins: readonly string[];
  readonly onWarning?: (message: string) => void;
  /** Coordinators must have the same. The default is this package's version. */
  readonly version?: string;
}

export interface QueueWorker {
  /** The server's address, with no password. */
  readonly server: string;
  /** Leaves the queue. Jobs in hand go to other workers. */
  close(): Promise<void>;
}

/** Takes jobs from a queue until it is closed. It outlasts restarts of the server. */
export async function startQueueWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  const { url, executor, onWarning = () => {}, version = ownVersion() } = options;
  const server = describeServer(url);
  // BullMQ requires a worker's commands to wait for the server, however long it is away.
  const redis = await connect(url, { maxRetriesPerRequest: null });
  const runner = new JobRunner(redis, executor, version, onWarning);
  const orders = await listen(url, keys.orders(runner.id), orderSchema, (order) =>
    runner.obey(order),
  ).catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const worker = new Worker(QUEUE, (job) => runner.process(job.id ?? '', job.data), {
    ...STALLING,
    autorun: false,
    connection: redis,
    concurrency: executor.capacity,
    drainDelay: 1,
    runRetryDelay: TICK_MILLISECONDS,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  // BullMQ retries by itself. One warning for each outage is enough.
  worker.on('error', () => {});
  const warnOfOutage = (): void => {
    onWarning(`Lost the queue at ${server}. Trying again until it is back.`);
    redis.once('ready', () => redis.once('reconnecting', warnOfOutage));
  };
  redis.once('reconnecting', warnOfOutage);

  const plugins = [...options.plugins];
  const presence = { version, slots: executor.capacity, plugins, readsStructure: true };
  // A worker that could not take a job or report on it stays off the roster.
  const offerWork = (): Promise<void> =>
    probeWrites(redis).then(() => announce(redis, runner.id, presence));
  const leave = async (): Promise<void> => {
    const leaving = Promise.all([worker.close(true), redis.del(keys.worker(runner.id))]);
    await Promise.race([ignoreFailure(leaving), sleep(CLOSING_MILLISECONDS, 0, { ref: false })]);
    orders.disconnect();
    redis.disconnect();
    runner.cancelAll();
  };
  try {
    await worker.waitUntilReady();
    await offerWork();
  } catch (error) {
    await leave();
    throw unusable(server, error);
  }
  void ignoreFailure(worker.run());

  let isRefused = false;
  const stopTicking = everyTick(TICK_MILLISECONDS, async () => {
    try {
      await offerWork();
      isRefused = false;
    } catch (error) {
      if (isRefusal(error) && !isRefused) onWarning(unusable(server, error).message);
      isRefused ||= isRefusal(error);
    }
    await runner.dropUnwanted();
  });

  return {
    server,
    close() {
      stopTicking();
      return leave();
    },
  };
}
