import { chooseLpEngine, completeTask, createServices } from '@pincer/core';
import { conformance } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { lpJs } from '../src/index.js';

for (const { name, run } of conformance(lpJs)) test(name, run);

/** Rows that each ask for 1 of the only column. */
function repeatedRows(count) {
  return {
    starts: Int32Array.from({ length: count + 1 }, (_, i) => i),
    columns: new Int32Array(count),
    values: new Float64Array(count).fill(1),
    lower: new Float64Array(count).fill(1),
    upper: new Float64Array(count).fill(Infinity),
  };
}

test('a program that is too large gets the name of the package to add', () => {
  const size = { columns: 1000, rows: 900, entries: 5000 };
  expect(() => chooseLpEngine(createServices([lpJs]), size)).toThrow('@pincer/lp-highs');
});

test('so does a model that grows too large', async () => {
  const engine = createServices([lpJs]).resolve('lp-engine', 'lp-js');
  const [costs, lower, upper] = [3, 0, 5].map((value) => Float64Array.of(value));
  const model = await completeTask(engine.open({ costs, lower, upper, rows: repeatedRows(2) }));
  expect(model.solve()).toMatchObject({ status: 'optimal', objective: 3 });
  model.addRows(repeatedRows(1000));
  expect(() => model.solve()).toThrow('@pincer/lp-highs');
});
