import { createRandom, definePlugin, formulaOf, runPipeline } from '@pincer/core';
import { conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { hyperplane } from '../src/index.js';

function relaxationOf(rank, draw) {
  return definePlugin({
    name: 'given',
    contract: 'relaxation',
    summary: 'Vectors made by a test.',
    gives: 'vectors',
    create: () => ({
      *relax({ formula }) {
        const vectors = Float32Array.from(draw(formula.variableCount + 1).flat());
        return { kind: 'vectors', rank, vectors };
      },
    }),
  });
}

const scattered = relaxationOf(3, (count) => {
  const random = createRandom(count);
  return Array.from({ length: count }, () => {
    const vector = [random.float() - 0.3, random.float() - 0.5, random.float() - 0.5];
    return vector.map((coordinate) => coordinate / Math.hypot(...vector));
  });
});

function round(formula, relaxation, trials) {
  const plugins = [relaxation, hyperplane];
  return runPipeline(formula, `given | hyperplane(trials=${trials})`, { plugins });
}

for (const { name, run } of conformance(hyperplane, { plugins: [scattered], after: 'given' })) {
  test(name, run);
}

test('an edge is cut with chance angle ÷ π', async () => {
  const edge = formulaOf({
    soft: [
      [6, [1, 2]],
      [6, [-1, -2]],
    ],
  });
  const atSixtyDegrees = relaxationOf(2, () => [
    [1, 0],
    [0.5, Math.sqrt(0.75)],
    [0, 1],
  ]);
  const { stages } = await round(edge, atSixtyDegrees, 1);
  expect(stages[1].metrics.expected).toBeCloseTo(4, 5);
});

test('the mean of many trials nears the expected cost, and the best is kept', async () => {
  const formula = randomFormula(2, {
    variables: 12,
    hard: 0,
    soft: 80,
    longest: 2,
    weights: 'small',
  });
  const { stages, objective } = await round(formula, scattered, 8000);
  const { mean, expected } = stages[1].metrics;
  expect(Math.abs(mean / expected - 1)).toBeLessThan(0.01);
  expect(objective).toBeLessThan(0.9 * mean);
});

test('a variable is true on the side of the last vector', async () => {
  const formula = formulaOf({
    soft: [
      [1, [-1]],
      [1, [2]],
    ],
  });
  const { assignment } = await round(
    formula,
    relaxationOf(1, () => [-1, 1, -1]),
    5,
  );
  expect([...assignment]).toEqual([1, 0]);
});

test('the wrong number of vectors is refused with a reason', async () => {
  const { stages } = await round(
    formulaOf({ soft: [[1, [1, 2]]] }),
    relaxationOf(1, () => [1]),
    1,
  );
  expect(stages[1].message).toMatch(/needs 3 vectors/);
});
