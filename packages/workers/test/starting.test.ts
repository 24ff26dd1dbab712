import { fileURLToPath } from 'node:url';
import { createLocalExecutor, formulaOf, runPipeline } from '@pincer/core';
import { plugins } from '@pincer/testkit/probes';
import { NEVER, switchMap, timer } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { createWorkerExecutor } from '../dist/index.js';

const formula = formulaOf({
  soft: [
    [5, [1]],
    [2, [-1]],
  ],
});
const outside = { ...plugins.find(({ name }) => name === 'probe-idle'), name: 'outside' };
const all = [...plugins, outside];
const twoThreads = (run) => ({
  capacity: 2,
  place: (name) => (name === 'outside' ? 'remote' : 'anywhere'),
  run,
});

test.each([
  'probe-exact | outside',
  'probe-exact & probe-exact & outside & outside',
  'repeat(probe-exact | outside)',
])('the built-in part of %s does not wait for a worker', async (pipeline) => {
  const executor = twoThreads(() => NEVER);
  const result = await runPipeline(formula, pipeline, { plugins: all, executor });
  expect(result).toMatchObject({ status: 'optimal', objective: 2 });
});

test('a run with no answer at its limit waits for the first from a worker', async () => {
  const worker = createLocalExecutor(all);
  const executor = twoThreads((...job) => timer(50).pipe(switchMap(() => worker.run(...job))));
  const result = await runPipeline(formula, 'outside', { plugins: all, executor, timeLimit: 0.01 });
  expect(result).toMatchObject({ objective: 5, stoppedBy: 'time' });
});

test('the job of a worker that fails as it loads runs on the calling thread', async () => {
  const executor = await createWorkerExecutor({
    threads: 2,
    modules: [fileURLToPath(new URL('../../testkit/dist/probes.js', import.meta.url))],
    entry: { url: new URL('no-such-entry.js', import.meta.url), plugins: [] },
  });
  onTestFinished(() => executor.close());
  const result = await runPipeline(formula, 'probe-exact', { plugins, executor });
  expect(result).toMatchObject({ status: 'optimal', objective: 2 });
});
