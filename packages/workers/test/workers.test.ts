import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { formulaOf, observePipeline, resultFrom, runPipeline } from '@pincer/core';
import { executorConformance } from '@pincer/testkit';
import { tap } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { createWorkerExecutor, loadPlugins } from '../dist/index.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const modules = [pathOf('../../testkit/dist/probes.js'), pathOf('misbehaving.js')];
const formula = formulaOf({
  soft: [
    [5, [1]],
    [2, [-1]],
  ],
});

async function onThreads() {
  const executor = await createWorkerExecutor({ threads: 2, modules });
  onTestFinished(() => executor.close());
  return { executor, plugins: await loadPlugins(modules) };
}

for (const { name, run } of executorConformance(() =>
  createWorkerExecutor({ threads: 2, modules }),
)) {
  test(`the worker pool ${name}`, run);
}

test('module plugins run on workers, and object plugins stay on the calling thread', async () => {
  const options = await onThreads();
  const here = { ...options.plugins.find(({ name }) => name === 'where'), name: 'here' };
  const plugins = [...options.plugins, here];
  const { stages } = await runPipeline(formula, 'where & here', { ...options, plugins });
  const threadOf = (name) => stages.find((stage) => stage.name === name).metrics.threadId;
  expect(threadOf('where')).not.toBe(threadOf('here'));
});

test('a spare thread runs a reseeded copy', async () => {
  const stopper = new AbortController();
  let started = 0;
  const events = observePipeline(formula, 'probe-idle', {
    ...(await onThreads()),
    signal: stopper.signal,
  });
  const stopWhenBothHaveDrawn = tap((event) => {
    if (event.type === 'metrics' && ++started === 2) stopper.abort();
  });
  const { stages } = await resultFrom(events.pipe(stopWhenBothHaveDrawn));
  expect(new Set(stages.map(({ metrics }) => metrics.draw)).size).toBe(2);
});

test('a worker that dies is reported by name, and its answer is kept', async () => {
  const result = await runPipeline(formula, 'die & where', await onThreads());
  expect(result.objective).toBe(5);
  expect(result.stages.find(({ name }) => name === 'die')).toMatchObject({
    outcome: 'failed',
    message: expect.stringMatching(/exited with code 3/),
  });
});

test('a false proof on a worker ends the run with an error', async () => {
  await expect(runPipeline(formula, 'lie', await onThreads())).rejects.toMatchObject({
    code: 'unsound',
    result: { objective: 2, status: 'feasible' },
  });
});

test('a plugin that never yields is ended with the run, and Node then exits by itself', async () => {
  const script = `
    import { formulaOf, observePipeline } from '@pincer/core';
    import { createWorkerExecutor, loadPlugins } from '@pincer/workers';
    const modules = ['./test/misbehaving.js'];
    const executor = await createWorkerExecutor({ threads: 2, modules });
    const stopper = new AbortController();
    const options = { executor, plugins: await loadPlugins(modules), signal: stopper.signal };
    const formula = formulaOf({ soft: [[5, [1]], [2, [-1]]] });
    observePipeline(formula, 'spin', options).subscribe((event) => {
      if (event.type === 'solution') stopper.abort();
      if (event.type === 'result') console.log(event.result.exact.objective);
    });`;
  const args = ['--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: pathOf('..') });
  expect(stdout).toBe('5\n');
});

test('a module that is missing, or has no plugin, is a clear error', async () => {
  await expect(loadPlugins(['no-such-package'])).rejects.toThrow(/Cannot load.*no-such-package/);
  await expect(loadPlugins([pathOf('../dist/messages.js')])).rejects.toThrow(/exports no plugin/);
});
