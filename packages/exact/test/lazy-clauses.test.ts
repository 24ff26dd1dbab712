import { ENGINE_KINDS } from '@pincer/constraints';
import { ALWAYS, createRandom, FormulaBuilder, literalOf, runPipeline } from '@pincer/core';
import { bruteForce, conformance, randomModel } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { lcg } from '../src/lazy-clauses/lcg.js';
import { lcgCores } from '../src/lazy-clauses/lcg-cores.js';
import { lcgLns } from '../src/lazy-clauses/lcg-lns.js';

const plugins = [lcg, lcgCores, lcgLns];
const names = plugins.map(({ name }) => name);
const SEEDS = Number(process.env.ENGINE_SEEDS ?? 120);

describe('conformance', () => {
  const options = { plugins, exact: true, formulas: 25, longestStepSeconds: Infinity };
  for (const { name, run } of plugins.flatMap((one) => conformance(one, options))) test(name, run);
});

test.each(names)('%s proves the optimum of random models of every kind', async (name) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const kinds = [ENGINE_KINDS[seed % ENGINE_KINDS.length]];
    const wide = seed % 5 === 0 ? { integers: 1, greatestRange: 300, booleans: 3 } : {};
    const formula = randomModel(seed, { kinds, rows: seed % 3, ...wide });
    const optimum = bruteForce(formula)?.cost;
    const { status, solution } = await runPipeline(formula, name, { plugins, workLimit: 1e8 });
    const expected = optimum === undefined ? 'infeasible' : 'optimal';
    expect([seed, status, solution?.cost]).toEqual([seed, expected, optimum]);
  }
});

test.each(names)('%s does not improve a wide objective one step at a time', async (name) => {
  const builder = new FormulaBuilder();
  const [x, y] = [builder.addInteger(1e14), builder.addInteger(1e14)];
  builder.addRow({ columns: [x, y], values: [1, 1], lower: 123_456_789_012_345 });
  builder.addCost(x, 3);
  builder.addCost(y, 5);
  const result = await runPipeline(builder.build(), name, { plugins, workLimit: 5e7 });
  expect([result.status, result.objective]).toEqual(['optimal', 3e14 + 5 * 23_456_789_012_345]);
});

test('lcg proves a colouring by a clique, which pairs alone would take for ever to refute', async () => {
  const builder = new FormulaBuilder();
  const colours = Array.from({ length: 25 }, () => builder.addInteger(40));
  const highest = builder.addInteger(40);
  builder.addCost(highest, 1);
  for (const [i, column] of colours.entries()) {
    builder.addRow({ columns: [column, highest], values: [1, -1], upper: 0 });
    for (const other of colours.slice(0, i)) {
      const items = [column, other].map((one) => ({ column: one, offset: 0 }));
      builder.addGlobal({ kind: 'all-different', guard: ALWAYS, items });
    }
  }
  const result = await runPipeline(builder.build(), 'lcg', { plugins, workLimit: 2e7 });
  expect([result.status, result.objective]).toEqual(['optimal', 24]);
});

test('lcg-lns reaches a planted assignment of jobs, a few at a time', async () => {
  const [jobs, agents] = [150, 5];
  const random = createRandom(1);
  const builder = new FormulaBuilder(jobs * agents);
  const sizes = Array.from({ length: jobs }, () => 1 + random.below(9));
  const loads = new Array(agents).fill(10);
  for (let job = 0; job < jobs; job++) {
    const columns = Array.from({ length: agents }, (_, agent) => job * agents + agent);
    const planted = random.below(agents);
    loads[planted] += sizes[job];
    builder.addRow({ columns, values: columns.map(() => 1), lower: 1, upper: 1 });
    // A longer clause hides the cheap option from the first solution.
    builder.addSoft([literalOf(columns[planted]), literalOf(jobs * agents)], 1 + random.below(9));
  }
  builder.addHard([literalOf(jobs * agents, true)]);
  for (const [agent, upper] of loads.entries()) {
    builder.addRow({ columns: sizes.map((_, job) => job * agents + agent), values: sizes, upper });
  }
  const result = await runPipeline(builder.build(), 'lcg-lns', { plugins, workLimit: 1e8 });
  expect(result.objective).toBe(0);
  expect(result.stages[0].metrics.rounds).toBeGreaterThan(5);
});

test('lcg-lns halves the tardiness of a flexible shop by reordering a few tasks at a time', async () => {
  const random = createRandom(2);
  const builder = new FormulaBuilder();
  const machines = [[], [], []];
  for (let job = 0; job < 30; job++) {
    const options = machines.map((_, machine) => builder.variableCount + machine);
    builder.addRow({ columns: options, values: [1, 1, 1], lower: 1, upper: 1 });
    const [start, lateness] = [builder.addInteger(600), builder.addInteger(600)];
    // With every job at its own place on machine job mod 3, none is late.
    const due = 4 * Math.floor(((job * 37) % 30) / 3);
    builder.addRow({ columns: [start, lateness], values: [1, -1], upper: due });
    builder.addCost(lateness, 1 + random.below(3));
    for (const [machine, tasks] of machines.entries()) {
      const duration = { column: -1, offset: machine === job % 3 ? 4 : 5 + random.below(4) };
      tasks.push({
        start: { column: start, offset: 0 },
        duration,
        present: literalOf(options[machine]),
      });
    }
  }
  for (const tasks of machines) builder.addGlobal({ kind: 'no-overlap', guard: ALWAYS, tasks });
  const run = (workLimit: number) =>
    runPipeline(builder.build(), 'lcg-lns', { plugins, workLimit });
  const [first, later] = [await run(1e6), await run(3e7)];
  const { windowGains = 0, tasksGains = 0, resourcesGains = 0 } = later.stages[0].metrics;
  expect(later.objective).toBeLessThan((first.objective as number) / 2);
  expect(windowGains + tasksGains + resourcesGains).toBeGreaterThan(1);
});
