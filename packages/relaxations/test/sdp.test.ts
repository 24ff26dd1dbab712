import {
  createRandom,
  FormulaBuilder,
  literalOf,
  observePipeline,
  runPipeline,
} from '@pincer/core';
import { maxCut } from '@pincer/problems';
import { hyperplane } from '@pincer/rounding';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
// The WebAssembly exists only in the build, so these tests load that.
import { sdp } from '../dist/index.js';

const plugins = [sdp, hyperplane];

async function metricsOf(problem, pipeline, seed = 1) {
  const { stages } = await runPipeline(problem, pipeline, { plugins, seed });
  return Object.assign({}, ...stages.map((stage) => stage.metrics));
}

function cycle(n, weight = 1) {
  return maxCut(Array.from({ length: n }, (_, i) => [i, (i + 1) % n, weight]));
}

/** The optimum spreads the vectors of an odd cycle evenly around a circle. */
const oddCycleValue = (n) => (n * (1 + Math.cos(Math.PI / n))) / 2;

function randomGraph(seed, n, edges, heaviest = 5) {
  const random = createRandom(seed);
  const pairs = new Map();
  while (pairs.size < edges) {
    const [u, v] = [random.below(n), random.below(n)];
    if (u < v) pairs.set(u * n + v, [u, v, 1 + random.below(heaviest)]);
  }
  return maxCut(pairs.values());
}

for (const { name, run } of conformance(sdp, { formulas: 40 })) test(name, run);

describe.each([true, false])('with simd=%s', (simd) => {
  test('the bound never passes the optimum, after any number of sweeps', async () => {
    const check = async (seed, sweeps) => {
      const formula = randomFormula(seed);
      const optimum = bruteForce(formula);
      const result = await runPipeline(formula, `sdp(sweeps=${sweeps}, simd=${simd})`, { plugins });
      if (!optimum || result.stages.length === 0) return;
      expect(result.lowerBound).toBeLessThanOrEqual(optimum.cost);
      expect(result.stages[0].metrics.relaxation).toBeLessThanOrEqual(Number(optimum.cost));
    };
    const property = fc.asyncProperty(fc.nat(), fc.constantFrom(0, 1, 3, 500), check);
    await fc.assert(property, { seed: 5, numRuns: 120 });
  });

  test.each([5, 31, 201])('a cycle of %i gets its known value, from above', async (n) => {
    const metrics = await metricsOf(cycle(n), `sdp(simd=${simd})`);
    expect(metrics.simd).toBe(Number(simd));
    expect(metrics.relaxation).toBeGreaterThanOrEqual(oddCycleValue(n));
    expect(metrics.relaxation).toBeLessThan(1.001 * oddCycleValue(n));
  });

  test('long clauses converge to the relaxation of Wang and Kolter', async () => {
    // Alone, a clause of k literals can make z vanish, which leaves −(k − 1)² ÷ 4k.
    const clause = Array.from({ length: 9 }, (_, i) => literalOf(i, i % 3 === 0));
    const formula = new FormulaBuilder().addSoft(clause, 36).build();
    const { relaxation } = await metricsOf(formula, `sdp(simd=${simd})`);
    expect(relaxation).toBeLessThanOrEqual(-64);
    expect(relaxation).toBeGreaterThan(-64.1);
  });
});

test('a host with no WebAssembly gets the plain kernels', async () => {
  vi.stubGlobal('WebAssembly', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const { simd, relaxation } = await metricsOf(cycle(5), 'sdp');
  expect(simd).toBe(0);
  expect(relaxation).toBeCloseTo(oddCycleValue(5), 2);
});

test('both kernels reach the same value on mixed clauses', async () => {
  const formula = randomFormula(3, {
    variables: 60,
    hard: 0,
    soft: 500,
    longest: 4,
    weights: 'small',
  });
  const fast = await metricsOf(formula, 'sdp');
  const plain = await metricsOf(formula, 'sdp(simd=false)');
  expect(Math.abs(fast.primal / plain.primal - 1)).toBeLessThan(1e-4);
  expect(Math.abs(fast.relaxation / fast.primal - 1)).toBeLessThan(1e-3);
});

test('a run cut short stays above the optimum of the relaxation, for any seed', async () => {
  const graph = randomGraph(1, 300, 1500);
  const { primal } = await metricsOf(graph, 'sdp(tolerance=0.00001)');
  const stops = ['sweeps=0', 'sweeps=2', 'sweeps=9', 'work=0', 'work=150000'];
  for (let seed = 0; seed < 25; seed++) {
    const { relaxation } = await metricsOf(graph, `sdp(${stops[seed % stops.length]})`, seed);
    expect(relaxation).toBeGreaterThanOrEqual(primal);
  }
});

test('the rank grows when the optimum needs it', async () => {
  // The Kneser graph on the pairs of m points has one optimum, of rank m − 1. Sweeps near it slowly.
  const m = 35;
  const pairs = Array.from({ length: m }, (_, a) =>
    Array.from({ length: a }, (_, b) => [a, b]),
  ).flat();
  const edges = pairs.flatMap((left, u) =>
    pairs
      .slice(0, u)
      .flatMap((right, v) => (left.some((end) => right.includes(end)) ? [] : [[u, v]])),
  );
  const optimum = edges.length / 2 + (pairs.length * (m - 3)) / 4;
  const { rank, relaxation } = await metricsOf(maxCut(edges), 'sdp(sweeps=100)');
  expect(rank).toBeGreaterThan(32);
  expect(relaxation).toBeGreaterThanOrEqual(optimum);
  expect(relaxation).toBeLessThan(optimum * 1.005);
});

test('bounds stream while it converges', async () => {
  const bounds = [];
  await observePipeline(randomGraph(4, 400, 700, 1000), 'sdp(tolerance=0.000001)', {
    plugins,
  }).forEach((event) => {
    if (event.type === 'bound') bounds.push(event.bound);
  });
  expect(new Set(bounds).size).toBeGreaterThan(1);
  expect(bounds).toEqual(bounds.toSorted((left, right) => right - left));
});

test('the metric is in the terms of the user, with decimal weights', async () => {
  expect((await metricsOf(cycle(5, 0.25), 'sdp')).relaxation).toBeCloseTo(oddCycleValue(5) / 4, 3);
});

test('one enormous clause is not multiplied out', async () => {
  const clause = Int32Array.from({ length: 30_000 }, (_, i) => literalOf(i));
  const formula = new FormulaBuilder().addSoft(clause, 1).build();
  const { work, stages } = await runPipeline(formula, 'sdp(sweeps=3)', { plugins });
  expect(stages[0].outcome).toBe('finished');
  expect(work).toBeLessThan(2000 * clause.length);
});

test('a hyperplane cuts 0.878 of the relaxation, in expectation', async () => {
  for (const graph of [cycle(5), randomGraph(2, 40, 100), randomGraph(3, 100, 2000)]) {
    const { expected, relaxation } = await metricsOf(graph, 'sdp | hyperplane');
    expect(expected).toBeGreaterThan(0.878 * relaxation);
    expect(expected).toBeLessThan(relaxation);
  }
});

test('a Hamming graph of 216 vertices gets the value that its spectrum gives', async () => {
  // On a vertex-transitive graph the value is n·λ ÷ 4, for the Laplacian's greatest eigenvalue λ.
  const [side, count] = [6, 216];
  const edges = [];
  for (let from = 0; from < count; from++) {
    for (const step of [1, side, side * side]) {
      const digit = Math.floor(from / step) % side;
      for (let rise = 1; digit + rise < side; rise++) edges.push([from, from + rise * step]);
    }
  }
  const value = (count * 3 * side) / 4;
  const { relaxation } = await metricsOf(maxCut(edges), 'sdp');
  expect(relaxation).toBeGreaterThanOrEqual(value);
  expect(relaxation).toBeLessThan(value * 1.001);
});
