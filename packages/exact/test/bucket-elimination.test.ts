import { createRandom, formulaOf, runPipeline } from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { bucketElimination } from '../src/bucket-elimination/plugin.js';

const plugins = [bucketElimination];

for (const { name, run } of conformance(bucketElimination)) test(name, run);

test('it proves the optimum or infeasibility, also with tables of many blocks', async () => {
  const widths = new Set();
  for (let seed = 0; seed < 600; seed++) {
    const random = createRandom(seed);
    const traits = { variables: 15, hard: random.below(30), soft: random.below(90) };
    const formula = randomFormula(seed, seed % 3 === 0 ? traits : {});
    if (formula.hugeWeights) continue;
    const result = await runPipeline(formula, 'bucket-elimination', { plugins, seed });
    const optimum = bruteForce(formula);
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum?.cost);
    widths.add(result.stages[0]?.metrics.width);
  }
  expect([...widths]).toEqual(expect.arrayContaining([1, 5, 9, 10, 11, 12]));
});

test('a long cycle needs only small tables', async () => {
  const length = 20_001;
  const vertices = Array.from({ length }, (_, i) => i + 1);
  const formula = formulaOf({
    hard: vertices.map((vertex) => [vertex, (vertex % length) + 1]),
    soft: vertices.map((vertex) => [1, [-vertex]]),
  });
  const result = await runPipeline(formula, 'bucket-elimination', { plugins });
  expect(result).toMatchObject({ status: 'optimal', objective: (length + 1) / 2 });
});

test('past its limit it ends with no claim', async () => {
  const vertices = [1, 2, 3, 4, 5];
  const soft = vertices.flatMap((one) => vertices.map((other) => [1, [one, -other]]));
  const formula = formulaOf({ soft: [...soft, [3, [1]], [2, [-2]]] });
  const solve = (most) => runPipeline(formula, `bucket-elimination(entries=${most})`, { plugins });
  expect(await solve(16)).toMatchObject({ status: 'unknown', bound: 0 });
  expect(await solve(32)).toMatchObject({ status: 'optimal', objective: 2 });
});
