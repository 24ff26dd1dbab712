import {
  completeTaskNow,
  costOf,
  createRandom,
  definePlugin,
  FormulaBuilder,
  FREE,
  formulaOf,
  literalOf,
  observePipeline,
  runPipeline,
} from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { coreGuided, modelImproving } from '../src/index.js';
import { maxCdcl } from '../src/maxcdcl/plugin.js';
import { indexClauses } from '../src/sat-based/clause-index.js';
import { solveGreedily } from '../src/sat-based/greedy-model.js';
import { Neighbourhood } from '../src/sat-based/neighbourhood.js';
import { Oracle } from '../src/sat-based/oracle.js';
import { packing } from './packing.js';

const plugins = [coreGuided, modelImproving, maxCdcl];

describe.each(plugins)('$name', (plugin) => {
  for (const { name, run } of conformance(plugin, { exact: true })) test(name, run);
});

test.each([
  ['core-guided', 2000],
  ['core-guided(groups=false, minimize=false)', 500],
  ['core-guided(stratify=false, harden=false, exhaust=false)', 500],
  ['model-improving', 2000],
  ['core-guided & model-improving', 300],
])('%s proves the optimum of %i seeded formulas', async (pipeline, count) => {
  for (let seed = 0; seed < count; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula)?.cost;
    const { status, solution } = await runPipeline(formula, pipeline, { plugins, seed });
    const expected = optimum === undefined ? 'infeasible' : 'optimal';
    expect([seed, status, solution?.cost]).toEqual([seed, expected, optimum]);
  }
});

test.each([coreGuided, modelImproving])('$name is exact on packing formulas', async ({ name }) => {
  for (let seed = 0; seed < 90; seed++) {
    const formula = packing(seed, 14, [1, 30, 7][seed % 3], seed % 3 === 2 ? 2n ** 60n : 1n);
    const { status, lowerBound } = await runPipeline(formula, name, { plugins, seed });
    expect([seed, status, lowerBound]).toEqual([seed, 'optimal', bruteForce(formula)?.cost]);
  }
});

test('max-cdcl agrees with core-guided, beside a search that lowers its limit', async () => {
  let softConflicts = 0;
  for (let seed = 0; seed < 160; seed++) {
    const formula =
      seed % 2 === 0
        ? packing(seed, 14 + (seed % 40), [1, 30, 7][seed % 3])
        : randomFormula(seed, { variables: 14, hard: seed % 20, soft: 70 });
    const pipeline = seed % 8 < 2 ? 'max-cdcl & model-improving(clauses=0)' : 'max-cdcl';
    const result = await runPipeline(formula, pipeline, { plugins, seed, workLimit: 1e8 });
    if (result.stages[0]?.outcome === 'declined') continue;
    const expected = await runPipeline(formula, 'core-guided', { plugins });
    expect([seed, result.status, result.lowerBound]).toEqual([
      seed,
      expected.status,
      expected.lowerBound,
    ]);
    softConflicts += result.stages[0]?.metrics.softConflicts ?? 0;
  }
  expect(softConflicts).toBeGreaterThan(500);
});

test('each seed gives core-guided a search of its own', async () => {
  const pigeons = [0, 1, 2, 3, 4, 5, 6, 7].map((p) => [1, 2, 3, 4, 5, 6, 7].map((h) => 7 * p + h));
  const apart = pigeons.flatMap((one, p) =>
    pigeons.slice(p + 1).flatMap((other) => one.map((hole, h) => [-hole, -other[h]])),
  );
  const formula = formulaOf({ hard: [...pigeons, ...apart] });
  const conflicts = new Set();
  for (const seed of [1, 2, 3, 1]) {
    const { stages } = await runPipeline(formula, 'core-guided', { plugins, seed });
    conflicts.add(stages[0].metrics.conflicts);
  }
  expect(conflicts.size).toBe(3);
});

test('both prove the same optimum where the cost is first bounded roughly', async () => {
  const formula = packing(1, 40, 1000, 2n ** 50n + 12_345_678_901n);
  const byCores = await runPipeline(formula, 'core-guided', { plugins });
  const bounds = new Set<number | null>();
  const events = observePipeline(formula, 'model-improving', { plugins, workLimit: 3e7 });
  await events.forEach((event) => {
    if (event.type === 'bound') bounds.add(event.bound);
    if (event.type === 'result') expect(event.result.solution?.cost).toBe(byCores.lowerBound);
  });
  expect(byCores.status).toBe('optimal');
  expect(bounds.size).toBeGreaterThan(0);
});

test('core-guided counts soft clauses beyond its first batch', async () => {
  const builder = new FormulaBuilder();
  for (let i = 0; i < 250_000; i++) builder.addSoft([literalOf(0)], 1);
  builder.addSoft([literalOf(0, true)], 240_000);
  const { status, objective } = await runPipeline(builder.build(), 'core-guided', { plugins });
  expect([status, objective]).toEqual(['optimal', 240_000]);
});

test('a group of which one can hold is paid for without a core', async () => {
  const items = [1, 2, 3, 4, 5, 6];
  const hard = items.flatMap((a) => items.slice(a).map((b) => [-a, -b]));
  const formula = formulaOf({ hard, soft: items.map((item) => [item, [item]]) });
  const { lowerBound, stages } = await runPipeline(formula, 'core-guided', { plugins });
  expect([lowerBound, stages[0].metrics.cores]).toEqual([15n, 0]);
});

test('model-improving keeps to its size guards', async () => {
  const formula = packing(2, 14, 30);
  const unbounded = await runPipeline(formula, 'model-improving(clauses=0)', {
    plugins,
    workLimit: 2e6,
  });
  expect([unbounded.status, unbounded.solution?.cost]).toEqual([
    'feasible',
    bruteForce(formula)?.cost,
  ]);
  const wide = formulaOf({ variableCount: 5_000_000, soft: [[1, [1]]] });
  const options = { conflicts: 1, clauses: 1, megabytes: 256 };
  expect(modelImproving.declines?.(wide, options)).toMatch(/raise its megabytes/);
});

test('a neighbourhood has the solutions and costs that the fixed variables leave', () => {
  let compared = 0;
  for (let seed = 0; seed < 200; seed++) {
    const formula = seed % 2 === 0 ? packing(seed, 12, 20) : randomFormula(seed);
    const { variableCount, hardCount, clauseCount } = formula;
    const random = createRandom(seed);
    const neighbourhood = new Neighbourhood(completeTaskNow(indexClauses(formula)));
    for (let turn = 0; turn < 4 && clauseCount > hardCount; turn++) {
      const fixed = new Int8Array(variableCount).fill(FREE);
      for (let i = 0; i < 3; i++) fixed[random.below(variableCount)] = random.below(2);
      const best = bruteForce(formula, fixed);
      if (!best) continue;
      neighbourhood.begin(best.assignment);
      const seedClause = hardCount + random.below(clauseCount - hardCount);
      const some = Int32Array.from(fixed.keys()).filter((v) => v < 12 && random.below(2) === 0);
      if (turn % 2 === 0) neighbourhood.grow(seedClause, 1 + random.below(6), random);
      else neighbourhood.freeAll(some, random);
      const part = neighbourhood.restrict();
      const start = Uint8Array.from(neighbourhood.variables, (v) => best.assignment[v]);
      const offset = best.cost - costOf(part, start);
      for (let bits = 0; bits < 2 ** start.length; bits++) {
        const values = start.map((_, place) => (bits >> place) & 1);
        const cost = costOf(part, values);
        const expected = cost === undefined ? undefined : cost + offset;
        expect(costOf(formula, neighbourhood.lift(values))).toBe(expected);
        compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(5000);
});

test('model-improving solves neighbourhoods with core-guided, and does without it', async () => {
  const random = createRandom(5);
  const columns = Array.from({ length: 1500 }, (_, i) => i + 1);
  const formula = formulaOf({
    hard: Array.from({ length: 1000 }, () => columns.filter(() => random.below(125) === 0)),
    soft: columns.map((column) => [1 + random.below(100), [-column]]),
  });
  let lead = 0;
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const run = (plugins) =>
      runPipeline(formula, 'model-improving', { plugins, seed, workLimit: 1e7 });
    const [helped, alone] = [await run(plugins), await run([modelImproving])];
    const { localGains, choicesGains, rangesGains, inputsGains } = helped.stages[0].metrics;
    expect(localGains + choicesGains + rangesGains + inputsGains).toBeGreaterThan(0);
    expect(alone.stages[0]).toMatchObject({ outcome: 'stopped' });
    lead += alone.objective - helped.objective;
  }
  expect(lead).toBeGreaterThan(0);
});

test('a greedy model keeps the heaviest soft units that it can', async () => {
  // Of each pair only one can hold, and the heavier is now the first and now the second.
  const pairs = Array.from({ length: 50 }, (_, i) => [2 * i + 1, 2 * i + 2]);
  const formula = formulaOf({
    hard: pairs.map(([one, other]) => [-one, -other]),
    soft: pairs.flatMap(([one, other], i) => [
      [i % 2 === 0 ? 9 : 1, [one]],
      [i % 2 === 0 ? 1 : 9, [other]],
    ]),
  });
  const firstModel = definePlugin({
    name: 'first-model',
    contract: 'search',
    summary: 'Makes one greedy call.',
    create: () => ({
      *search(context) {
        const oracle = new Oracle(context);
        yield* oracle.loadHardClauses();
        yield* solveGreedily(oracle, 10);
        return undefined;
      },
    }),
  });
  expect((await runPipeline(formula, 'first-model', { plugins: [firstModel] })).objective).toBe(50);
});
