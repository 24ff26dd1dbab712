import { resultFrom } from '@pincer/core';
import { generate } from '@pincer/problems';
import { expect, onTestFinished, test } from 'vitest';
import { createExecutor } from '../dist/index.js';

test('subtour cuts run on another thread', async () => {
  const { problem } = generate('hamiltonian', { vertices: 200 });
  const executor = await createExecutor({ threads: 2, modules: [] });
  onTestFinished(() => executor.close());
  const job = {
    formula: problem.formula,
    pipeline: { plugin: 'subtour-cuts' },
    seed: 1,
    limits: {},
  };
  const { solution } = await resultFrom(executor.run(job));
  expect(executor.place('subtour-cuts')).not.toBe('local');
  expect(new Set(problem.describe(solution.assignment).cycle).size).toBe(200);
});
