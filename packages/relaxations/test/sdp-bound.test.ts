import {
  createRandom,
  definePlugin,
  FREE,
  literalOf,
  NodeState,
  runPipeline,
  satisfyingValue,
  variableOf,
} from '@pincer/core';
import { maxCut } from '@pincer/problems';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { sdp, sdpBound } from '../dist/index.js';
import { hasCholeskyFactor } from '../dist/semidefinite/bounder/cholesky.js';

const plugins = [sdp, sdpBound];

const dense2Sat = (seed, variables) =>
  randomFormula(seed, { variables, hard: 0, soft: 12 * variables, longest: 2, weights: 'small' });

for (const { name, run } of conformance(sdpBound, { formulas: 25 })) test(name, run);

/** Wanders up and down a search tree, and lists each bound beside the true optimum of its node. */
async function wander(formula, text) {
  const visits = [];
  const walker = definePlugin({
    name: 'walker',
    contract: 'search',
    summary: 'Visits random nodes.',
    create: (_, services) => ({
      *search(context) {
        const random = createRandom(1);
        const node = new NodeState(formula, false);
        const bound = services.resolve('bounder', text).open(context, node);
        for (let step = 0; step < 10; step++) {
          const optimum = Number(bruteForce(formula, node.values).cost);
          const cutoff = optimum + (step % 2);
          bound.bound(cutoff);
          const value = yield* bound.tighten(cutoff);
          const forced = bound.forced();
          const kept =
            forced < 0
              ? node.values
              : node.values.with(variableOf(forced), satisfyingValue(forced));
          visits.push({ value, optimum, forced, kept: Number(bruteForce(formula, kept).cost) });
          if (step % 4 === 3) {
            node.undo(random.below(node.size + 1));
            bound.retract(node.size);
          }
          const variable = random.below(formula.variableCount);
          if (node.values[variable] === FREE) node.assign(literalOf(variable, random.bits() < 0));
        }
        return undefined;
      },
    }),
  });
  await runPipeline(formula, 'walker', { plugins: [walker, sdpBound] });
  expect(visits).toHaveLength(10);
  return visits;
}

test.each([true, false])('below the root it is valid and nearly exact (simd=%s)', async (simd) => {
  const visits = [];
  for (let seed = 0; seed < (simd ? 12 : 4); seed++) {
    visits.push(...(await wander(dense2Sat(seed, 10), `sdp-bound(simd=${simd})`)));
  }
  for (const { value, optimum } of visits) expect(value).toBeLessThanOrEqual(optimum);
  const exact = visits.filter(({ value, optimum }) => value === optimum);
  expect(exact.length).toBeGreaterThan(0.7 * visits.length);
});

test('the symmetry of a cut forces one literal, and loses no optimum', async () => {
  const random = createRandom(4);
  const pairs = Array.from({ length: 121 }, (_, i) => [i % 11, Math.floor(i / 11)]);
  const edges = pairs.filter(([u, v]) => u < v).map(([u, v]) => [u, v, random.below(19) - 6]);
  const visits = await wander(maxCut(edges).formula, 'sdp-bound');
  expect(visits[0].forced).toBeGreaterThanOrEqual(0);
  for (const { kept, optimum } of visits) expect(kept).toBe(optimum);
});

test('as a stage it matches sdp, and triangles lift it', async () => {
  const formula = dense2Sat(7, 50);
  const boundOf = async (text) =>
    Number((await runPipeline(formula, text, { plugins })).lowerBound);
  const plain = await boundOf('sdp');
  expect(await boundOf('sdp-bound')).toBe(plain);
  expect(await boundOf('sdp-bound(triangles=everywhere)')).toBeGreaterThan(plain + 5);
});

test.each([true, false])('larger cliques bound what triangles cannot (simd=%s)', async (simd) => {
  // With triangles alone, cliques of five and seven keep 6.25 and 12.25 times their weight.
  const clique = (size, first, weight) =>
    Array.from({ length: size }, (_, u) =>
      Array.from({ length: u }, (_, v) => [first + u, first + v, weight]),
    ).flat();
  const graph = maxCut([...clique(5, 0, 2.5), ...clique(7, 5, 1.2), [0, 5, -0.1], [1, 6, 0.1]]);
  const text = `sdp-bound(triangles=everywhere, simd=${simd})`;
  const { lowerBound } = await runPipeline(graph, text, { plugins });
  expect(lowerBound).toBe(bruteForce(graph.formula).cost);
});

test('the factorisation tells a definite matrix from one that barely is not', () => {
  // The matrix of ones with d on its diagonal has least eigenvalue d − 1.
  const ones = new Float64Array(49).fill(1);
  const passes = (d) =>
    hasCholeskyFactor(ones, new Float64Array(7).fill(d), new Float64Array(49), 7, 7);
  expect([1 + 1e-9, 1 - 1e-9, Number.NaN].map(passes)).toEqual([true, false, false]);
});
