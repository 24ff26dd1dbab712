import { createRandom, definePlugin, formulaOf, runPipeline, type Task } from '@pincer/core';
import { plugins as engines } from '@pincer/lp-highs';
import { generate } from '@pincer/problems';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { branchAndBound, cliques, cycleLp, cycles, propagation, resolution } from '../src/index.js';

const bounders = { cliques, cycleLp, cycles, propagation, resolution };
const plugins = [branchAndBound, ...Object.values(bounders), ...engines];

const ksat = (k, variables, clauses, maxWeight = 1, seed = 1) =>
  generate('ksat', { k, variables, clauses, maxWeight, seed }).problem.formula;

const solve = (formula, options = '', settings = {}) =>
  runPipeline(formula, `branch-and-bound(${options})`, { plugins, ...settings });

/** The heaviest independent set of a random graph. `conflictWeight` makes its edges soft. */
function packing(seed, vertices, density, maxWeight, conflictWeight?) {
  const random = createRandom(seed);
  const conflicts = [];
  const soft = [];
  for (let a = 1; a <= vertices; a++) {
    soft.push([1 + random.below(maxWeight), [a]]);
    for (let b = 1; b < a; b++) if (random.float() < density) conflicts.push([-a, -b]);
  }
  if (!conflictWeight) return formulaOf({ hard: conflicts, soft });
  return formulaOf({ soft: [...soft, ...conflicts.map((clause) => [conflictWeight, clause])] });
}

async function expectOptimum(formula, options) {
  const { status, solution } = await solve(formula, options);
  const optimum = bruteForce(formula);
  expect([status, solution?.cost]).toEqual([optimum ? 'optimal' : 'infeasible', optimum?.cost]);
}

describe('conformance', () => {
  const longestStepSeconds = 5;
  const checks = [
    ...conformance(branchAndBound, { plugins, exact: true, longestStepSeconds }),
    ...conformance(branchAndBound, { exact: true, formulas: 30, longestStepSeconds }).map(
      ({ name, run }) => ({ name: `${name}, with no bounder`, run }),
    ),
    ...Object.values(bounders).flatMap((bounder) =>
      conformance(bounder, { plugins, formulas: 60, longestStepSeconds }),
    ),
  ];
  for (const { name, run } of checks) test(name, run);
});

describe('agrees with brute force', () => {
  const formulas = fc
    .record({
      seed: fc.nat(),
      hard: fc.constantFrom(0, 0, 8, 25),
      soft: fc.integer({ min: 20, max: 90 }),
      longest: fc.constantFrom(2, 3, 6),
    })
    .map(({ seed, ...traits }) => randomFormula(seed, { variables: 11, ...traits }));

  test.each([
    ['propagation', 300],
    ['resolution', 60],
    ['cycles', 60],
    ['cycle-lp', 30],
    ['cliques', 30],
    ['cliques+propagation+cycles+cycle-lp', 30],
    ['resolution+propagation', 60],
  ])('with %s', (bounder, numRuns) =>
    fc.assert(
      fc.asyncProperty(formulas, (formula) => expectOptimum(formula, `bounder=${bounder}`)),
      { seed: 1, numRuns },
    ),
  );

  test('on packings', async () => {
    for (let seed = 0; seed < 40; seed++) {
      await expectOptimum(packing(seed, 13, 0.1 + (seed % 8) / 10, seed % 2 ? 1 : 30), '');
    }
  });
});

describe('on formulas beyond brute force, unrelated bounders agree', () => {
  test.each([
    ['MAX-2-SAT', (seed) => ksat(2, 30, 300, 1 + 9 * (seed % 2), seed), 'cycles'],
    ['MAX-3-SAT', (seed) => ksat(3, 20, 220, 1 + 9 * (seed % 2), seed), 'cliques'],
    ['packings', (seed) => packing(seed, 45, 0.3, 1 + 49 * (seed % 2)), 'cliques'],
  ])('%s', async (_, make, other) => {
    for (let seed = 1; seed <= 4; seed++) {
      const first = await solve(make(seed), 'bounder=propagation');
      const second = await solve(make(seed), `bounder=${other}`);
      expect([first.status, second.status]).toEqual(['optimal', 'optimal']);
      expect(first.objective).toBe(second.objective);
    }
  });
});

describe('the global bound', () => {
  test('is valid wherever a run stops, and rises before the end', async () => {
    const formula = ksat(3, 36, 400, 10);
    const bounds = [];
    const result = await solve(formula);
    for (const part of [0.02, 0.3, 0.7, 0.97]) {
      const stopped = await solve(formula, '', { workLimit: part * result.work });
      bounds.push(stopped.bound);
      expect(stopped.bound).toBeLessThanOrEqual(result.objective);
    }
    expect(bounds.at(-1)).toBeGreaterThan(bounds[0]);
  });

  test('of resolution is three quarters of the optimum of dense MAX-2-SAT', async () => {
    const formula = ksat(2, 100, 1200, 10);
    const root = await runPipeline(formula, 'resolution', { plugins });
    // Any solution costs at least the optimum, so a good one will do.
    const { objective } = await solve(formula, 'bounder=resolution', { workLimit: 5e7 });
    expect(root.bound / objective).toBeGreaterThanOrEqual(0.75);
  });
});

describe('the search', () => {
  const nodesOf = ({ stages }) => stages[0].metrics.nodes;

  test('takes fewer nodes with cycle-lp than with cycles', async () => {
    const formula = ksat(2, 50, 300);
    const { assignment: start } = await solve(formula);
    const greedy = await solve(formula, 'bounder=cycles', { start });
    const linear = await solve(formula, 'bounder=cycle-lp', { start });
    expect(linear.status).toBe('optimal');
    expect(nodesOf(linear)).toBeLessThan(nodesOf(greedy));
  });

  test.each([1000, 2n ** 62n])('takes conflicts of weight %s as hard', async (weight) => {
    const start = new Uint8Array(80);
    const hard = await solve(packing(1, 80, 0.3, 5), 'bounder=cliques', { start });
    const soft = await solve(packing(1, 80, 0.3, 5, weight), '', { start, workLimit: 1e8 });
    expect([soft.status, soft.objective]).toEqual(['optimal', hard.objective]);
    expect(nodesOf(soft)).toBe(nodesOf(hard));
  });

  test('gives its heuristic a turn, and ends it', async () => {
    const formula = ksat(2, 60, 300);
    const { assignment } = await solve(formula);
    let wasEnded = false;
    const oracle = definePlugin({
      name: 'oracle',
      contract: 'search',
      summary: 'Knows the answer.',
      create: () => ({
        *search(context): Task<undefined> {
          try {
            context.offer(assignment);
            for (;;) yield 1000;
          } finally {
            wasEnded = true;
          }
        },
      }),
    });
    const helped = await solve(formula, 'heuristic=oracle', { plugins: [...plugins, oracle] });
    expect([helped.status, wasEnded]).toEqual(['optimal', true]);
    expect(nodesOf(helped)).toBeLessThan(nodesOf(await solve(formula)));
  });

  test('says why a named bounder cannot be used', async () => {
    const soft = Array.from({ length: 6000 }, (_, i) => [1, [i + 1]]);
    const { stages } = await solve(formulaOf({ soft }), 'bounder=cliques');
    expect(stages[0].message).toMatch(/cliques cannot bound this formula: it takes at most 5000/);
  });

  test('copes with an enormous clause', async () => {
    const variables = Array.from({ length: 50_000 }, (_, i) => i + 1);
    const soft = variables.map((variable) => [2 + (variable % 7), [-variable]]);
    const start = new Uint8Array(variables.length).fill(1, 6, 7);
    const result = await solve(formulaOf({ hard: [variables], soft }), '', {
      start,
      workLimit: 1e8,
    });
    expect([result.status, result.objective]).toEqual(['optimal', 2]);
  });
});
