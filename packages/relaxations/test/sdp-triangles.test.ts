import { createRandom, definePlugin, FormulaBuilder, runPipeline } from '@pincer/core';
import { maxCut } from '@pincer/problems';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { sdp } from '../dist/index.js';

async function relax(problem, options = '') {
  let relaxed: unknown;
  const keep = definePlugin({
    name: 'keep',
    contract: 'rounder',
    summary: 'Keeps the vectors.',
    takes: ['vectors'],
    create: () => ({
      *round({ formula }, vectors) {
        relaxed = vectors;
        yield 1;
        return new Uint8Array(formula.variableCount);
      },
    }),
  });
  const pipeline = `sdp(triangles=true${options}) | keep`;
  const { lowerBound, stages } = await runPipeline(problem, pipeline, { plugins: [sdp, keep] });
  return { lowerBound, relaxed, ...stages[0]?.metrics };
}

test('the bound never passes the optimum, with any clauses, after any number of sweeps', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula);
    if (!optimum) continue;
    const options = `, sweeps=${[0, 45, 100, 600][seed % 4]}, simd=${seed % 3 > 0}`;
    const { lowerBound, relaxation = 0 } = await relax(formula, options);
    expect(lowerBound, `seed ${seed}`).toBeLessThanOrEqual(optimum.cost);
    expect(relaxation, `seed ${seed}`).toBeLessThanOrEqual(Number(optimum.cost));
  }
});

test('on small graphs with negative and decimal weights it is valid and nearly exact', async () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = createRandom(seed);
    const pairs = Array.from({ length: 81 }, (_, i) => [i % 9, Math.floor(i / 9)]);
    const edges = pairs.filter(([u, v]) => u < v).map(([u, v]) => [u, v, random.below(41) / 4 - 4]);
    const cutOf = (side) =>
      edges.reduce((sum, [u, v, w]) => sum + w * (((side >> u) ^ (side >> v)) & 1), 0);
    const best = Math.max(...Array.from({ length: 256 }, (_, side) => cutOf(side)));
    const { relaxation } = await relax(maxCut(edges));
    expect(relaxation).toBeGreaterThanOrEqual(best);
    expect(relaxation).toBeLessThan(1.02 * best);
  }
});

test('a cycle of five gets 4, and five mutual neighbours keep their 6.25', async () => {
  const ring = (step) => [0, 1, 2, 3, 4].map((i) => [i, (i + step) % 5]);
  expect((await relax(maxCut(ring(1)))).relaxation).toBeCloseTo(4, 2);
  expect((await relax(maxCut([...ring(1), ...ring(2)]))).relaxation).toBeCloseTo(6.25, 2);
});

test('the vectors meet every inequality, those with true too, and the two values meet', async () => {
  const shape = { variables: 40, hard: 0, soft: 300, longest: 2, weights: 'small' };
  const { relaxed, relaxation, primal } = await relax(randomFormula(2, shape));
  const { vectors, rank } = relaxed;
  const at = (row) => vectors.subarray(row * rank, (row + 1) * rank);
  const dot = (i, j) => at(i).reduce((sum, value, k) => sum + value * at(j)[k], 0);
  let least = Infinity;
  for (let i = 0; i <= 40; i++) {
    expect(dot(i, i)).toBeCloseTo(1, 4);
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) {
        const [a, b, c] = [dot(i, j), dot(i, k), dot(j, k)];
        least = Math.min(least, 1 + a - Math.abs(b + c), 1 - a - Math.abs(b - c));
      }
    }
  }
  expect(least).toBeGreaterThan(-0.0021);
  expect(Math.abs(primal / relaxation - 1)).toBeLessThan(3e-4);
});

test('it declines a formula too large for a dense matrix', async () => {
  const formula = new FormulaBuilder(1001).addSoft([0], 1).build();
  const { stages } = await runPipeline(formula, 'sdp(triangles=true)', { plugins: [sdp] });
  expect(stages[0].message).toMatch(/at most 1000 variables/);
});
