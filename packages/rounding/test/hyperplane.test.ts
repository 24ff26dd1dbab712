import { createRandom, definePlugin, formulaOf, runPipeline } from '@pincer/core';
import { conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { hyperplane } from '../src/index.js';
import { rotatedHyperplane } from '../src/vectors/plugins.js';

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

for (const plugin of [hyperplane, rotatedHyperplane]) {
  for (const { name, run } of conformance(plugin, { plugins: [scattered], after: 'given' })) {
    test(name, run);
  }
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

/** Two vectors at angles a and b to the one for true, with this product. */
function triple(a, b, product) {
  const x = (product - Math.cos(a) * Math.cos(b)) / Math.sin(a);
  const y = Math.sqrt(Math.max(0, Math.sin(b) ** 2 - x * x));
  return relaxationOf(3, () => [
    [Math.sin(a), 0, Math.cos(a)],
    [x, y, Math.cos(b)],
    [0, 0, 1],
  ]);
}

/** What is gained at a cost below 1, and its value in the relaxation. */
const TERMS = {
  clause: { soft: [[1, [1, 2]]], value: (a, b, product) => (3 + a + b - product) / 4 },
  arc: {
    soft: [
      [1, [1]],
      [1, [-1, 2]],
    ],
    value: (a, b, product) => (1 + a + b + product) / 4,
  },
};

// Each ratio is the least over all places of two vectors. `worst` is where it is reached.
test.each([
  { term: 'clause', rounder: 'hyperplane', ratio: 0.878, worst: [0.8116, 0.8116, 1] },
  { term: 'arc', rounder: 'hyperplane', ratio: 0.796, worst: [0.9425, 0.9425, 0.6073] },
  {
    term: 'clause',
    rounder: 'rotated-hyperplane',
    ratio: 0.931,
    worst: [1.8326, 1.8326, -0.48235],
  },
  {
    term: 'arc',
    rounder: 'rotated-hyperplane(rotation=0.5)',
    ratio: 0.857,
    worst: [1.2043, 1.6755, 0.5371],
  },
])('$rounder keeps $ratio of any $term, and no more', async ({ term, rounder, ratio, worst }) => {
  const { soft, value } = TERMS[term];
  async function ratioAt(a, b, product) {
    const plugins = [triple(a, b, product), hyperplane, rotatedHyperplane];
    const { stages } = await runPipeline(formulaOf({ soft }), `given | ${rounder}`, { plugins });
    return (1 - stages[1].metrics.expected) / value(Math.cos(a), Math.cos(b), product);
  }
  expect(Math.floor(1000 * (await ratioAt(...worst))) / 1000).toBe(ratio);
  const random = createRandom(1);
  for (let i = 0; i < 100; i++) {
    const [a, b] = [0, 1].map(() => 0.1 + 2.9 * random.float());
    // The triangle inequalities keep the product between these.
    const least = Math.abs(Math.cos(a) + Math.cos(b)) - 1;
    const most = 1 - Math.abs(Math.cos(a) - Math.cos(b));
    const product = least + (most - least) * (0.001 + 0.499 * (i % 3));
    expect(await ratioAt(a, b, product)).toBeGreaterThan(ratio);
  }
});
