import {
  costOf,
  createRandom,
  definePlugin,
  effectiveDegreeOf,
  FormulaBuilder,
  NodeState,
  quadraticFormOf,
  runPipeline,
} from '@pincer/core';
import { maxCut } from '@pincer/problems';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { oddCycles, reduceGraph } from '../src/cuts/plugins.js';
import { plugins } from '../src/index.js';

const run = (problem, pipeline, options = {}) =>
  runPipeline(problem, pipeline, { plugins, ...options });

const WEIGHTS = [
  () => 1,
  (random) => 2 * random.below(2) - 1,
  (random) => (random.below(81) - 40) / 8,
  (random) => (random.below(2001) - 900) / 100,
  (random) => (random.below(3) - 1) * 10 ** random.below(9) + 1,
];

function randomEdges(random, vertices, density, weigh) {
  return vertices.flatMap((u, i) =>
    vertices.slice(0, i).flatMap((v) => (random.float() < density ? [[u, v, weigh(random)]] : [])),
  );
}

const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);

/** Cuts with every kind of weight, and every third a MAX-2-SAT formula, which has linear terms. */
function smallFormula(seed) {
  const random = createRandom(seed);
  const shape = { variables: 11, hard: 0, soft: 15 + random.below(60), longest: 2 };
  if (seed % 3 === 0) return randomFormula(seed, shape);
  const edges = randomEdges(random, range(11), 0.2 + 0.8 * random.float(), WEIGHTS[seed % 5]);
  return maxCut([[0, 11, 1], ...edges]).formula;
}

/** Cliques of five, each of which shares one vertex with an earlier one. */
function cliqueTree(seed, count, weigh) {
  const random = createRandom(seed);
  const cliqueAt = (k) => [random.below(4 * k + 1), ...range(4, 4 * k + 1)];
  return range(count).flatMap((k) => randomEdges(random, cliqueAt(k), 1, weigh));
}

function torus(seed, side, dimensions, weigh) {
  const random = createRandom(seed);
  const edgesAt = (vertex) =>
    range(dimensions).map((axis) => {
      const digit = Math.floor(vertex / side ** axis) % side;
      return [vertex, vertex + (((digit + 1) % side) - digit) * side ** axis, weigh(random)];
    });
  return maxCut(range(side ** dimensions).flatMap(edgesAt));
}

/** Runs a task with a context and services of its own. */
async function inStage(formula, task) {
  const create = (_, services) => ({ search: (context) => task(context, services) });
  const stage = definePlugin({ name: 'stage', contract: 'search', summary: 'A test.', create });
  const { stages } = await runPipeline(formula, 'stage', { plugins: [stage, ...plugins] });
  expect(stages.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
}

describe('odd-cycles', () => {
  for (const check of conformance(oddCycles, { formulas: 60 })) test(check.name, check.run);

  test('its search agrees with brute force, with negative and decimal weights', async () => {
    let branched = 0;
    for (let seed = 0; seed < 150; seed++) {
      const formula = smallFormula(seed);
      const result = await run(formula, 'branch-and-bound(bounder=odd-cycles, alone=true)');
      const { cost } = bruteForce(formula);
      expect([result.status, result.solution.cost], `seed ${seed}`).toEqual(['optimal', cost]);
      branched += Number(result.stages[0]?.metrics.nodes > 2);
    }
    expect(branched).toBeGreaterThan(10);
  });

  test('no cutoff lifts the bound past the optimum, though the board knows nothing', async () => {
    for (let seed = 0; seed < 100; seed++) {
      const formula = smallFormula(seed);
      if (formula.softWeight > 2 ** 47) continue;
      const optimum = Number(bruteForce(formula).cost);
      await inStage(formula, function* (context, services) {
        const blind = { formula, random: context.random, offer() {}, prove() {} };
        const bound = services.resolve('bounder', 'odd-cycles').open(blind, new NodeState(formula));
        for (const cutoff of [optimum, optimum + 1, optimum + 2, Infinity]) {
          expect(yield* bound.tighten(cutoff), `seed ${seed}`).toBeLessThanOrEqual(optimum);
        }
      });
    }
  });

  test.each(range(4, 1))('it agrees with propagation on a 3D lattice (%i)', async (seed) => {
    const lattice = torus(seed, 4, 3, WEIGHTS[seed]);
    const ours = await run(lattice, 'reduce-graph | branch-and-bound(bounder=odd-cycles)');
    const theirs = await run(lattice, 'branch-and-bound(bounder=propagation)');
    expect([ours.status, ours.objective]).toEqual(['optimal', theirs.objective]);
  });

  test.each([1, 3])('the root alone proves a torus of 1,600 spins (%i)', async (kind) => {
    const { status } = await run(torus(1, 40, 2, WEIGHTS[kind]), 'odd-cycles', { workLimit: 3e7 });
    expect(status).toBe('optimal');
  });

  test('a run that is stopped at the root keeps its bound', async () => {
    const { gap } = await run(torus(1, 60, 2, WEIGHTS[1]), 'odd-cycles', { workLimit: 8e6 });
    expect(gap).toBeGreaterThan(0);
    expect(gap).toBeLessThan(0.1);
  });
});

describe('reduce-graph', () => {
  for (const check of conformance(reduceGraph, { formulas: 60, plugins }))
    test(check.name, check.run);

  async function expectEquivalent(formula, label) {
    let left = formula.variableCount;
    await inStage(formula, function* (context, services) {
      const simplified = yield* services.resolve('simplifier', 'reduce-graph').simplify(context);
      if (!simplified) return;
      const { formula: child, link } = simplified;
      left = child.variableCount;
      const best = bruteForce(child);
      expect(best.cost + link.offset, label).toBe(bruteForce(formula).cost);
      const others = range(8).map(() => best.assignment.map(() => context.random.below(2)));
      for (const assignment of [best.assignment, ...others]) {
        const cost = costOf(child, assignment) + link.offset;
        expect(costOf(formula, link.lift(assignment)), label).toBe(cost);
      }
    });
    return left;
  }

  test('it keeps the optimum, and lifts any assignment at its cost', async () => {
    const sizes = new Set();
    for (let seed = 0; seed < 200; seed++) {
      sizes.add(await expectEquivalent(smallFormula(seed), `seed ${seed}`));
    }
    for (const size of [0, 6, 9]) expect(sizes).toContain(size);
  });

  test('it keeps the optimum across cut vertices, with a linear term anywhere', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const { formula } = maxCut(cliqueTree(seed, 3, WEIGHTS[seed % 3]));
      const builder = new FormulaBuilder().addSoft([seed % 26], seed % 4);
      for (let clause = 0; clause < formula.clauseCount; clause++) {
        builder.addSoft(
          formula.literals.subarray(2 * clause, 2 * clause + 2),
          formula.weights[clause],
        );
      }
      expect(await expectEquivalent(builder.build(), `seed ${seed}`)).toBeLessThanOrEqual(5);
    }
  });

  test('it takes apart a tree of 200 cliques, and a path of 30,000 vertices', async () => {
    const path = range(30_000, 800).map((vertex) => [vertex, vertex + 1, 1]);
    const graph = maxCut([...cliqueTree(1, 200, WEIGHTS[0]), ...path]);
    const { status, objective, stages } = await run(graph, 'reduce-graph | branch-and-bound');
    expect([status, objective]).toEqual(['optimal', 200 * 6 + 30_000]);
    expect(stages[0].metrics.variables).toBe(5);
  });
});

test('the effective degree counts equal weights, and overlooks faint ones', () => {
  const degreeOf = (edges) => effectiveDegreeOf(quadraticFormOf(maxCut(edges).formula));
  const ring = (step, weight) => range(9).map((i) => [i, (i + step) % 9, weight]);
  expect(degreeOf([...ring(1, 5), ...ring(2, -5)])).toBe(4);
  expect(degreeOf([...ring(1, 1000), ...ring(2, 1)])).toBeCloseTo(2, 1);
});
