import {
  createLocalExecutor,
  definePlugin,
  type Formula,
  formulaOf,
  observePipeline,
  type Result,
  runPipeline,
} from '@pincer/core';
import { plugins as exact } from '@pincer/exact';
import { plugins as localSearch } from '@pincer/local-search';
import { plugins as highs } from '@pincer/lp-highs';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { plugins as decomposition, lagrangian, lagrangianBound } from '../src/index.js';
import { blockFormula } from './formulas.js';

/** Like a solver stopped early: a poor solution, and half of the true bound. */
const halfDone = definePlugin({
  name: 'half-done',
  contract: 'search',
  summary: 'For tests.',
  create: () => ({
    *search(context) {
      const { formula, random } = context;
      context.prove((bruteForce(formula)?.cost ?? 0n) / 2n);
      return Uint8Array.from({ length: formula.variableCount }, () => random.below(2));
    },
  }),
});

const plugins = [...decomposition, ...exact, ...localSearch, ...highs, halfDone];
const SMALL_BLOCKS = { blocks: 4, variables: 18, clauses: 140, common: 4 };

async function solve(formula: Formula, pipeline: string, workLimit = 1e10): Promise<Result> {
  const result = await runPipeline(formula, pipeline, { plugins, workLimit });
  expect(result.stages.filter((stage) => stage.outcome === 'failed')).toEqual([]);
  return result;
}

function metricsOf(result: Result) {
  return result.stages[0].metrics;
}

for (const { name, run } of [
  ...conformance(lagrangian, { plugins, options: { parts: 3 }, formulas: 40 }),
  ...conformance(lagrangian, { plugins, formulas: 20 }),
  ...conformance(lagrangianBound, { plugins, options: { parts: 2 }, formulas: 30 }),
]) {
  test(name, run);
}

describe('against brute force', () => {
  const seeds = Array.from({ length: 30 }, (_, seed) => seed);

  test.each([
    'lagrangian(parts=2)',
    'lagrangian(parts=3, dual=subgradient, rounds=6, partitioner=random-parts)',
    'lagrangian(parts=3, dual=cutting-plane, rounds=3)',
    'lagrangian(parts=100, rounds=3)',
    'branch-and-bound(bounder=lagrangian-bound(parts=3))',
  ])('%s proves the optimum', async (pipeline) => {
    for (const seed of seeds) {
      const formula = randomFormula(seed, { weights: seed % 2 ? 'small' : 'mixed' });
      const optimum = bruteForce(formula)?.cost;
      const { status, solution } = await solve(formula, pipeline);
      expect({ seed, status, cost: solution?.cost }).toEqual({
        seed,
        status: optimum === undefined ? 'infeasible' : 'optimal',
        cost: optimum,
      });
    }
  });

  test.each([
    'lagrangian(parts=3, nodes=1)',
    'lagrangian(parts=2, solver=half-done)',
    'lagrangian(parts=2, solver=one-flip | propagation)',
    'lagrangian(parts=2, partWork=1)',
  ])('%s never passes the optimum', async (pipeline) => {
    for (const seed of seeds) {
      const formula = randomFormula(seed, seed % 2 ? { weights: 'huge' } : {});
      const optimum = bruteForce(formula)?.cost;
      const { status, lowerBound } = await solve(formula, pipeline);
      if (optimum === undefined) continue;
      expect(status).not.toBe('infeasible');
      expect(lowerBound).toBeLessThanOrEqual(optimum);
    }
  });
});

test('one infeasible part refutes the formula', async () => {
  const formula = formulaOf({
    hard: [[1], [-1]],
    soft: [
      [1, [2, 3]],
      [1, [-2, 3]],
    ],
  });
  const result = await solve(formula, 'lagrangian(parts=2, imbalance=0, nodes=1)');
  expect(result.status).toBe('infeasible');
  expect(metricsOf(result)).toMatchObject({ shared: 0, proofs: 1 });
});

test('prices alone refute parts that cannot agree', async () => {
  const formula = formulaOf({ hard: [[1], [-1]] });
  const result = await solve(formula, 'lagrangian(parts=2, imbalance=0, nodes=1)');
  expect(result.status).toBe('infeasible');
  expect(metricsOf(result).shared).toBe(1);
});

describe('on blocks', () => {
  const formula = blockFormula(1, SMALL_BLOCKS);

  test('with no shared variables, one proof of each part is enough', async () => {
    const result = await solve(blockFormula(1, { ...SMALL_BLOCKS, common: 0 }), 'lagrangian');
    expect(result.status).toBe('optimal');
    expect(metricsOf(result)).toMatchObject({ parts: 4, shared: 0, proofs: 1 });
  });

  test.each([3, 7])('it finds %i blocks by itself', async (blocks) => {
    const shape = { blocks, variables: 30, clauses: 150, common: 3 };
    const result = await solve(blockFormula(2, shape), 'lagrangian(nodes=1, rounds=1)');
    expect(metricsOf(result)).toMatchObject({ parts: blocks, shared: 3 });
  });

  test.each([0, 30])('with %i hard clauses a block, it agrees with enumeration', async (hard) => {
    const small = blockFormula(3, { blocks: 2, variables: 17, clauses: 120, common: 15, hard });
    const { status, solution } = await solve(small, 'lagrangian(parts=2, scouting=5)');
    expect({ status, cost: solution?.cost }).toEqual({
      status: 'optimal',
      cost: bruteForce(small)?.cost,
    });
  });

  test('prices raise the bound, the heuristic oracle saves proofs, and branching closes the gap', async () => {
    const bound = (options: string) => solve(formula, `lagrangian(parts=4, nodes=1, ${options})`);
    const unpriced = await bound('rounds=1');
    const proving = await bound('scouting=0');
    const scouting = await bound('scouting=10');
    const whole = await solve(formula, 'lagrangian(parts=4)');
    expect(proving.lowerBound).toBeGreaterThan(unpriced.lowerBound);
    expect(scouting.lowerBound).toBe(proving.lowerBound);
    expect(metricsOf(scouting).proofs).toBeLessThan(metricsOf(proving).proofs);
    expect(whole.status).toBe('optimal');
    const bounded = await solve(formula, 'branch-and-bound(bounder=lagrangian-bound(parts=4))');
    expect(bounded).toMatchObject({ status: 'optimal', lowerBound: whole.lowerBound });
  });

  test('parts go through the executor, with starts, and bounds rise on the way', async () => {
    const local = createLocalExecutor(plugins);
    const starts: unknown[] = [];
    const bounds: bigint[] = [];
    const executor: typeof local = {
      ...local,
      capacity: 2,
      place: () => 'remote',
      run(job, inbound) {
        starts.push(job.input);
        return local.run(job, inbound);
      },
    };
    await observePipeline(formula, 'lagrangian(parts=4, scouting=0)', {
      plugins,
      executor,
    }).forEach((event) => {
      if (event.type === 'bound') bounds.push(event.lowerBound);
    });
    expect(starts.filter(Boolean).length).toBeGreaterThan(starts.length / 2);
    expect(bounds.length).toBeGreaterThan(2);
    expect(bounds.at(-1)).toBe((await solve(formula, 'lagrangian(parts=4)')).lowerBound);
  });
});

test('parts that are too hard still give a solution and a bound within the limit', async () => {
  const formula = blockFormula(1, { blocks: 2, variables: 150, clauses: 3000, common: 5 });
  const result = await solve(formula, 'lagrangian(parts=2)', 3e7);
  expect(result.status).toBe('feasible');
  expect(metricsOf(result).proofs).toBeGreaterThan(0);
});

test('with no blocks to find, it ends after one bisection', async () => {
  const formula = blockFormula(1, { blocks: 1, variables: 100, clauses: 1000, common: 0 });
  const result = await solve(formula, 'lagrangian');
  expect(result.stages[0]).toMatchObject({ outcome: 'finished', metrics: { parts: 1 } });
  expect(result.work).toBeLessThan(1e7);
});

test('with blocks above partVariables, it ends before solving any', async () => {
  const result = await solve(blockFormula(1, SMALL_BLOCKS), 'lagrangian(partVariables=17)');
  expect(metricsOf(result)).toEqual({ parts: 1 });
});

test('a partitioner that loses clauses is named', async () => {
  const careless = definePlugin({
    name: 'careless',
    contract: 'partitioner',
    summary: 'For tests.',
    create: () => ({
      *partition() {
        return new Int32Array(1);
      },
    }),
  });
  const pipeline = 'lagrangian(parts=2, partitioner=careless)';
  const options = { plugins: [...plugins, careless] };
  const { stages } = await runPipeline(blockFormula(1, SMALL_BLOCKS), pipeline, options);
  expect(stages[0].message).toBe('careless must give each clause a part from 0 to 1.');
});
