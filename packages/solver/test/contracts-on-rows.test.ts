import { createRandom, definePlugin, FormulaBuilder, readColumnBounds } from '@pincer/core';
import { solve } from '@pincer/solver';
import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';

const everyKind = ['all-different', 'no-overlap', 'cumulative', 'circuit'];

async function expectSound(formula, options, seed) {
  const result = await solve(formula, { workLimit: 2e8, ...options });
  const optimum = bruteForce(formula);
  expect(
    result.stages.filter(({ outcome }) => outcome === 'failed'),
    `seed ${seed}`,
  ).toEqual([]);
  if (optimum) {
    expect(result.status, `seed ${seed}`).not.toBe('infeasible');
    expect(result.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(optimum.cost);
  }
  return { result, optimum };
}

test.each([
  ['mip', []],
  ['branch-and-bound', everyKind],
])('%s proves the optimum on rows', async (pipeline, kinds) => {
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomModel(seed, { kinds: kinds.slice(seed % 8, 1 + (seed % 8)) });
    const { result, optimum } = await expectSound(formula, { pipeline }, seed);
    if (pipeline === 'mip' && formula.hugeWeights) continue;
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
  }
});

test.each([
  'lp',
  'lp-bound',
  'lagrangian-rows(dual=subgradient(calls=200))',
  'lagrangian-rows(dual=cutting-plane)',
  'lagrangian',
])('%s gives a true bound on rows, and mostly one above the trivial', async (pipeline) => {
  let gains = 0;
  for (let seed = 0; seed < 80; seed++) {
    const formula = randomModel(seed);
    const { result } = await expectSound(formula, { pipeline }, seed);
    if (result.lowerBound > formula.constant || result.status === 'infeasible') gains++;
  }
  expect(gains).toBeGreaterThan(40);
});

/** Each job goes to one agent, and each agent has a capacity. */
function assignment(agents, jobs) {
  const random = createRandom(1);
  const builder = new FormulaBuilder(agents * jobs);
  const list = (length, item) => Array.from({ length }, (_, i) => item(i));
  for (let job = 0; job < jobs; job++) {
    const columns = list(agents, (agent) => agent * jobs + job);
    builder.addRow({ columns, values: columns.map(() => 1), lower: 1, upper: 1 });
  }
  for (let agent = 0; agent < agents; agent++) {
    const columns = list(jobs, (job) => agent * jobs + job);
    const values = columns.map(() => 1 + random.below(100));
    builder.addRow({ columns, values, upper: (40 * jobs) / agents });
    for (const [i, column] of columns.entries())
      builder.addCost(column, 111 - values[i] + random.below(20));
  }
  return builder.build();
}

test.each(['subgradient', 'cutting-plane', 'bundle'])(
  "%s prices capacities to the LP's bound",
  async (dual) => {
    const formula = assignment(5, 40);
    const { bound } = await solve(formula, { pipeline: 'lp' });
    const priced = await solve(formula, { pipeline: `lagrangian-rows(dual=${dual})` });
    expect(priced.stages[0].metrics.priced).toBe(5);
    expect(priced.bound).toBeGreaterThan(0.99 * bound);
  },
);

test("a third party's bounder reads the rows, or else gets clauses", async () => {
  const seen = new Set();
  const bounder = (name, understands) =>
    definePlugin({
      name,
      contract: 'bounder',
      summary: 'Knows only the cost so far.',
      understands,
      create: () => ({
        open(_, node) {
          seen.add(`${name} ${node.formula.structure ? 'rows' : 'clauses'}`);
          const [lower, upper] = [0, 0].map(() => new Float64Array(node.values.length));
          return { bound: (cutoff) => (readColumnBounds(node, lower, upper) ? node.cost : cutoff) };
        },
      }),
    });
  const plugins = [bounder('new', ['linear']), bounder('old')];
  for (let seed = 0; seed < 40; seed++) {
    for (const { name } of plugins) {
      const pipeline = `branch-and-bound(bounder=${name}, alone=true)`;
      const formula = randomModel(seed, { integers: 2, greatestRange: 3, rows: 2 });
      const { result, optimum } = await expectSound(formula, { pipeline, plugins }, seed);
      expect(result.status).toBe(optimum ? 'optimal' : 'infeasible');
    }
  }
  expect(seen).toContain('new rows');
  expect(seen).not.toContain('old rows');
});

test.each(['lp | dive', 'lagrangian-rows | dive'])(
  '%s settles whether there is a solution',
  async (pipeline) => {
    for (let seed = 0; seed < 100; seed++) {
      const formula = randomModel(seed, { kinds: seed % 2 ? ['all-different'] : [] });
      const { result, optimum } = await expectSound(formula, { pipeline }, seed);
      expect(result.solution !== undefined, `seed ${seed}`).toBe(optimum !== undefined);
    }
  },
);

test('a relaxation and a rounder fill a knapsack to within one item', async () => {
  const random = createRandom(1);
  const builder = new FormulaBuilder(500);
  const columns = Array.from({ length: 500 }, (_, column) => column);
  builder.addRow({ columns, values: columns.map(() => 1 + random.below(1e6)), upper: 1e8 });
  for (const column of columns) builder.addCost(column, -1 - random.below(1e6));
  const { objective, bound } = await solve(builder.build(), { pipeline: 'lp | dive' });
  expect(objective).toBeGreaterThanOrEqual(bound);
  expect(objective - bound).toBeLessThan(1e6);
});
