import {
  completeTask,
  createRandom,
  definePlugin,
  FormulaBuilder,
  formulaOf,
  literalOf,
  runPipeline,
} from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { mip } from '../src/index.js';
import { loadHighs } from '../src/load.js';
import { runBurst } from '../src/mip/burst.js';
import { mipModelOf } from '../src/mip/mip-model.js';

for (const { name, run } of conformance(mip, { formulas: 40, longestStepSeconds: 1 }))
  test(name, run);

/** Small formulas end before `mip` makes a burst, so this stage makes one at once. */
const burst = definePlugin({
  name: 'burst',
  contract: 'search',
  options: { limit: { type: 'number', default: 1e6, help: 'Seconds.' } },
  summary: "One call to HiGHS's branch and cut.",
  create: ({ limit }) => ({
    *search(context, start) {
      if (start) context.offer(start);
      const program = yield* mipModelOf(context.formula);
      runBurst(yield* loadHighs(), context, program, limit);
      return undefined;
    },
  }),
});
const plugins = [mip, burst];

/** Conflicts among literals of both signs, with nearly equal weights that sum to almost 10^9. */
function packing(seed) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder(12);
  const literals = Array.from({ length: 12 }, (_, v) => literalOf(v, random.below(2) === 0));
  literals.forEach((literal, i) => {
    builder.addSoft([literal ^ 1], 83_000_000 + random.below(4));
    for (const other of literals.slice(0, i)) {
      if (random.below(2) === 0) builder.addHard([literal, other ^ Number(random.below(15) === 0)]);
    }
  });
  return builder.build();
}

describe.each(['mip', 'burst'])('%s', (pipeline) => {
  async function expectProof(formula, seed) {
    const random = createRandom(seed);
    const drawn = Uint8Array.from({ length: formula.variableCount }, () => random.below(2));
    const start = seed % 2 === 0 ? drawn : undefined;
    const result = await runPipeline(formula, pipeline, { plugins, start, workLimit: 1e10 });
    const optimum = bruteForce(formula);
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum?.cost);
  }

  test('proves the optimum of small formulas', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const weights = ['unit', 'small', 'mixed'][seed % 3];
      await expectProof(randomFormula(seed, { weights }), seed);
    }
  });

  test('proves packings whose weights are just within the limit', async () => {
    for (let seed = 0; seed < 25; seed++) await expectProof(packing(seed), seed);
  });

  const run = (first, second) => {
    const soft = [first, second].map((weight, i) => [weight, [i + 1]]);
    return runPipeline(formulaOf({ hard: [[-1, -2]], soft }), pipeline, { plugins });
  };

  test('large weights are proved by the tree alone, and huge ones not at all', async () => {
    const large = await run(499_999_999, 500_000_001);
    expect([large.objective, large.status === 'optimal']).toEqual([
      499_999_999,
      pipeline === 'mip',
    ]);
    expect(await run(2n ** 60n, 2n ** 61n + 1n)).toMatchObject({
      status: 'feasible',
      lowerBound: 0n,
    });
  });

  test('divides the weights by their common factor first', async () => {
    const result = await run(2n ** 61n, 3n * 2n ** 60n);
    expect(result).toMatchObject({ status: 'optimal', lowerBound: 2n ** 61n });
  });
});

test('a bound proved before the end is never above the optimum', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const formula = randomFormula(seed, { variables: 13, hard: 4, soft: 120, weights: 'small' });
    for (const pipeline of [`mip(work=${3e5 * (seed + 1)})`, `burst(limit=${0.004 * seed})`]) {
      const { lowerBound, stages } = await runPipeline(formula, pipeline, { plugins });
      expect(stages[0].outcome).not.toBe('failed');
      expect(lowerBound).toBeLessThanOrEqual(bruteForce(formula).cost);
    }
  }
});

test('pairwise conflicts become one row', async () => {
  const builder = new FormulaBuilder();
  for (let i = 0; i < 30; i++) {
    for (let j = 0; j < i; j++) builder.addHard([literalOf(i, true), literalOf(j, true)]);
  }
  const { rows } = await completeTask(mipModelOf(builder.build()));
  expect([...rows.lower]).toEqual([-1]);
  expect([...rows.values]).toEqual(Array(30).fill(-1));
});

test('under a work limit it makes no burst, which would need the clock', async () => {
  const formula = randomFormula(1, { variables: 100, hard: 0, soft: 1000, weights: 'small' });
  const { stages, stoppedBy } = await runPipeline(formula, 'mip', { plugins, workLimit: 4e7 });
  expect(stoppedBy).toBe('work');
  expect(stages[0].metrics.bursts).toBe(0);
});

test('it takes a row whose coefficients pass 10^15', async () => {
  const builder = new FormulaBuilder(3);
  const values = [2 ** 50, 2 ** 50 + 1, 2 ** 50 + 3];
  builder.addRow({ columns: [0, 1, 2], values, lower: 2 ** 51 + 2 });
  for (const column of [0, 1, 2]) builder.addCost(column, 1 + column);
  const { status, solution } = await runPipeline(builder.build(), 'mip', { plugins: [mip] });
  expect([status, solution?.cost]).toEqual(['optimal', 4n]);
});
