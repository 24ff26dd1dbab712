import { createLocalExecutor, formulaOf } from '@pincer/core';
import { plugins } from '@pincer/testkit/probes';
import { Redis } from 'ioredis';
import { filter, finalize } from 'rxjs';
import { expect, onTestFinished } from 'vitest';
import { createQueueExecutor, startQueueWorker } from '../dist/index.js';
import { startRedis } from './redis.js';

/** All false costs 5, and the optimum is 2. */
export const formula = formulaOf({
  soft: [
    [5, [1]],
    [2, [-1]],
  ],
});
export const jobOf = (plugin, more) => ({
  formula,
  pipeline: { plugin },
  seed: 1,
  limits: {},
  ...more,
});
export const isSolution = filter(({ type }) => type === 'solution');
export const eventually = (read) => expect.poll(read, { timeout: 120_000 });

export function closing(resource, close = () => resource.close()) {
  onTestFinished(close);
  return resource;
}

export async function server(flags) {
  const redis = await startRedis(flags);
  return closing(redis, () => redis.stop());
}

/** A worker in this process. `standIn` names the probe that it runs in place of `probe-idle`. */
export async function worker(url, { standIn = 'probe-idle', ...options } = {}) {
  const replacement = { ...plugins.find(({ name }) => name === standIn), name: 'probe-idle' };
  const own = plugins.map((plugin) => (plugin.name === 'probe-idle' ? replacement : plugin));
  const local = createLocalExecutor(own);
  const state = { running: 0, warnings: [] };
  const run = (...job) => {
    state.running++;
    return local.run(...job).pipe(finalize(() => state.running--));
  };
  const started = await startQueueWorker({
    url,
    executor: { ...local, capacity: 2, run },
    plugins: own.map(({ name }) => name),
    onWarning: (message) => state.warnings.push(message),
    ...options,
  });
  return Object.assign(state, { close: closing(started).close });
}

export const coordinator = async (url, options) =>
  closing(await createQueueExecutor({ url, patienceSeconds: 120, ...options }));

export function client(url) {
  const redis = new Redis(url);
  return closing(redis, () => redis.disconnect());
}
