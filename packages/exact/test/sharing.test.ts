import { createLocalExecutor, definePlugin, FREE, isTrue, runPipeline } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { SHORT_INTERVALS } from '../../sat/test/harness.js';
import { coreGuided } from '../src/index.js';
import { packing } from './packing.js';

/** Stands in for threads: each branch is a job of its own, with its own board. */
function run(formula, pipeline, plugins, seed = 1) {
  const executor = { ...createLocalExecutor(plugins), capacity: 3, place: () => 'remote' };
  return runPipeline(formula, pipeline, { plugins, executor, seed });
}

function probe(search) {
  const summary = 'Exchanges lemmas.';
  return definePlugin({ name: 'probe', contract: 'search', summary, create: () => ({ search }) });
}

test('every shared lemma holds in each solution below its cutoff', async () => {
  const counts = { plain: 0, cutOff: 0 };
  for (let seed = 0; seed < 40; seed++) {
    const formula = packing(seed, 12, 30);
    const heard = [];

    const listener = probe(function* (context) {
      const search = coreGuided.create({ harden: true, stratify: true }, { has: () => false });
      const exchangeLemmas = (lemmas) => {
        heard.push(...lemmas);
        return [];
      };
      return yield* search.search(
        Object.create(context, { exchangeLemmas: { value: exchangeLemmas } }),
      );
    });
    await runPipeline(formula, 'probe', { plugins: [listener] });
    for (const { literals, below } of heard) {
      const values = new Int8Array(12).fill(FREE);
      for (const literal of literals) values[literal >> 1] = literal & 1;
      const cheapest = bruteForce(formula, values);
      expect(cheapest && literals.some((one) => isTrue(cheapest.assignment, one))).toBeFalsy();
      expect(!cheapest || cheapest.cost >= (below ?? Infinity), `seed ${seed}`).toBe(true);
      counts[below === undefined ? 'plain' : 'cutOff']++;
    }
  }
  expect(Math.min(counts.plain, counts.cutOff)).toBeGreaterThan(20);
});

test('searches that share lemmas and harden prove the optimum of one alone', async () => {
  const plugins = [coreGuided];
  const pipeline = 'core-guided & core-guided(stratify=false) & core-guided(groups=false)';
  let taken = 0;
  for (let seed = 0; seed < 12; seed++) {
    const formula = packing(seed, 70 + 2 * seed, [1, 30, 7][seed % 3]);
    const alone = await runPipeline(formula, 'core-guided', { plugins });
    const { status, lowerBound, stages } = await run(formula, pipeline, plugins, seed);
    expect([seed, status, lowerBound]).toEqual([seed, 'optimal', alone.lowerBound]);
    for (const { metrics } of stages) taken += metrics.takenLemmas ?? 0;
  }
  expect(taken).toBeGreaterThan(0);
});

test('a lemma with a cutoff limits the bound that rests on it', async () => {
  const formula = packing(3, 12, 30);
  const optimum = bruteForce(formula).cost;
  const below = optimum - 1n;
  const taker = probe(function* (context) {
    const search = coreGuided.create({}, { has: () => false });
    const value = () => [{ literals: [], below }];
    return yield* search.search(Object.create(context, { exchangeLemmas: { value } }));
  });
  const { status, lowerBound } = await runPipeline(formula, 'probe', { plugins: [taker] });
  expect([status, lowerBound]).toEqual(['feasible', below]);
});

test('a lemma that a solution breaks stops the run', async () => {
  const liar = probe(function* (context) {
    context.offer(new Uint8Array(12));
    context.exchangeLemmas([{ literals: [0] }]);
    yield 1;
  });
  await expect(run(packing(1, 12, 30), 'probe & probe', [liar])).rejects.toThrow(/shared a lemma/);
});

test('with all inprocessing, hardening and sharing at once, the optimum is that of brute force', async () => {
  const solvers = [];
  const eager = definePlugin({
    name: 'eager',
    contract: 'sat-engine',
    summary: 'Reduces, vivifies and eliminates from the start.',
    create: () => ({
      *open() {
        const solver = new SatSolver(0, 'alternating', {
          ...SHORT_INTERVALS,
          eliminateInterval: 0,
        });
        solvers.push(solver);
        yield 1;
        return solver;
      },
    }),
  });
  const pipeline = 'core-guided(engine=eager) & core-guided(engine=eager, groups=false)';
  let hardened = 0;
  for (let seed = 0; seed < 300; seed++) {
    const formula =
      seed % 2 === 0 ? packing(seed, 13, 30) : randomFormula(seed, { variables: 12, soft: 40 });
    const { status, solution, stages } = await run(formula, pipeline, [coreGuided, eager], seed);
    const optimum = bruteForce(formula)?.cost;
    const expected = optimum === undefined ? 'infeasible' : 'optimal';
    expect([seed, status, solution?.cost]).toEqual([seed, expected, optimum]);
    for (const { metrics } of stages) hardened += metrics.hardened ?? 0;
  }
  expect(hardened).toBeGreaterThan(100);
  expect(solvers.filter(({ cdcl }) => cdcl.eliminated.count > 0).length).toBeGreaterThan(50);
});
