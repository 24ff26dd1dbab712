import { completeTask, createServices } from '@pincer/core';
import { conformance } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { lpHighs } from '../src/index.js';

for (const { name, run } of conformance(lpHighs)) test(name, run);

const SIZE = 201;

/** The vertex cover LP of an odd cycle, whose only optimum is ½ everywhere. */
function openCycle() {
  const filled = (length, value) => new Float64Array(length).fill(value);
  const rows = {
    starts: Int32Array.from({ length: SIZE + 1 }, (_, row) => 2 * row),
    columns: Int32Array.from({ length: 2 * SIZE }, (_, i) => Math.ceil(i / 2) % SIZE),
    values: filled(2 * SIZE, 1),
    lower: filled(SIZE, 1),
    upper: filled(SIZE, Infinity),
  };
  const program = { costs: filled(SIZE, 1), lower: filled(SIZE, 0), upper: filled(SIZE, 1), rows };
  return completeTask(createServices([lpHighs]).resolve('lp-engine', 'lp-highs').open(program));
}

test('a stopped solve resumes, and a solved model starts warm', async () => {
  const [cold, model] = [await openCycle(), await openCycle()];
  const coldWork = cold.solve().work;
  let calls = 1;
  let solution = model.solve({ work: coldWork / 10 });
  for (; solution.canResume && calls < 30; calls++) solution = model.solve({ work: coldWork / 10 });
  expect(calls).toBeGreaterThan(3);
  expect(solution.objective).toBeCloseTo(SIZE / 2);
  expect(cold.solve().work).toBeLessThan(coldWork / 4);
  cold.dispose();
  model.dispose();
});
