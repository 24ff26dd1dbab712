import { fileURLToPath } from 'node:url';
import { resultFrom } from '@pincer/core';
import { randomModel } from '@pincer/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { createWorkerExecutor } from '../dist/index.js';

test('a formula with integers, rows and globals crosses to a thread and back whole', async () => {
  const modules = [fileURLToPath(new URL('echo.js', import.meta.url))];
  const executor = await createWorkerExecutor({ threads: 1, modules });
  onTestFinished(() => executor.close());
  const kinds = ['all-different', 'no-overlap', 'cumulative', 'circuit'];
  const models = Array.from({ length: 40 }, (_, seed) => randomModel(seed, { kinds }));
  let echoes = 0;
  for (const formula of models) {
    const job = { formula, pipeline: { plugin: 'echo' }, seed: 1, limits: {} };
    const { relaxed, stages } = await resultFrom(executor.run(job));
    // A formula that is settled at once reaches no plugin.
    if (stages.length === 0) continue;
    expect(relaxed.formula).toEqual(formula);
    echoes++;
  }
  expect(echoes).toBeGreaterThan(20);
});
