import { fileURLToPath } from 'node:url';
import { createLocalExecutor, observePipeline, PincerError, runPipeline } from '@pincer/core';
import { generate } from '@pincer/problems';
import { bruteForce, randomFormula } from '@pincer/testkit';
import {
  concatMap,
  EMPTY,
  filter,
  finalize,
  from,
  lastValueFrom,
  map,
  takeWhile,
  toArray,
} from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { solve } from '../dist/index.js';
import { plugins as builtIn } from '../dist/plugins.js';
import { createExecutor } from '../dist/threads-node.js';
import { plugins as costly } from './costly-bounder.js';

const plugins = [...builtIn, ...costly];
const inline = createLocalExecutor(plugins);
const search = (bounder = 'costly', more = '') =>
  `branch-and-bound(bounder=${bounder}, alone=true, split=true${more})`;
const ksat = (options) => generate('ksat', { k: 3, seed: 1, ...options }).problem.formula;
const cubesOf = ({ stages }) => stages.reduce((sum, { metrics }) => sum + (metrics.cubes ?? 0), 0);

/** All kinds of weight, with and without hard clauses. */
const mixed = (seed) =>
  randomFormula(seed, { variables: 11, hard: [0, 6, 24][seed % 3], soft: 70, longest: 3 });

function expectOptimum(formula, { status, solution }) {
  const optimum = bruteForce(formula);
  expect([status, solution?.cost]).toEqual([optimum ? 'optimal' : 'infeasible', optimum?.cost]);
}

test.each([
  ['anywhere', 'costly'],
  ['remote', 'costly'],
  ['anywhere', 'costly+resolution'],
])('cubes that run %s with %s give the optimum', async (placement, bounder) => {
  const executor = { ...inline, capacity: 2, place: () => placement };
  let cubes = 0;
  for (let seed = 0; seed < 15; seed++) {
    const formula =
      bounder === 'costly' ? mixed(seed) : ksat({ variables: 14, clauses: 200, seed });
    const result = await runPipeline(formula, search(bounder), { plugins, executor });
    expectOptimum(formula, result);
    cubes += cubesOf(result);
  }
  expect(cubes).toBeGreaterThan(50);
});

const lose = () => {
  throw new PincerError('executor', 'its thread crashed');
};
const LOSSES = {
  crashes: (events) => events.pipe(map((event) => (event.type === 'result' ? lose() : event))),
  'falls silent': (events) =>
    events.pipe(
      takeWhile((event) => event.type !== 'solution'),
      filter((event) => event.type !== 'result'),
    ),
  'never starts': () => EMPTY,
};

test.each(Object.keys(LOSSES))('the cubes of a worker that %s are solved again', async (loss) => {
  const run = (job, inbound) => LOSSES[loss](inline.run(job, inbound));
  const executor = { ...inline, capacity: 2, place: () => 'remote', run };
  for (const seed of [0, 3, 6]) {
    const result = await runPipeline(mixed(seed), search(), { plugins, executor });
    expect(cubesOf(result)).toBeGreaterThan(0);
    expectOptimum(mixed(seed), result);
  }
});

test('a cube that comes back unfinished stays open, and holds the bound down', async () => {
  const run = (job, inbound) => inline.run({ ...job, limits: { work: 1 } }, inbound);
  const executor = { ...inline, capacity: 2, place: () => 'remote', run };
  const formula = ksat({ variables: 14, clauses: 200 });
  const result = await runPipeline(formula, search(), { plugins, executor });
  expect(result.status).not.toBe('optimal');
  expect(result.stages[0].metrics.openCubes).toBeGreaterThan(0);
  expect(result.lowerBound).toBeLessThan(bruteForce(formula).cost);
});

test('the bound rises as cubes close, and never passes the optimum', async () => {
  // Cubes run one by one, and so close lowest bound first. Wide weights keep their bounds apart.
  const formula = ksat({ variables: 12, clauses: 1200, maxWeight: 999 });
  let lastEnd = Promise.resolve();
  const run = (job, inbound) => {
    const turn = from(lastEnd);
    let end;
    lastEnd = new Promise((resolve) => {
      end = resolve;
    });
    return turn.pipe(
      concatMap(() => inline.run(job, inbound)),
      finalize(end),
    );
  };
  const executor = { ...inline, capacity: 2, place: () => 'remote', run };
  const events = observePipeline(formula, search(), { plugins, executor });
  const all = await lastValueFrom(events.pipe(toArray()));
  const bounds = all.filter(({ type }) => type === 'bound').map(({ lowerBound }) => lowerBound);
  expect(bounds.length).toBeGreaterThan(10);
  expect(bounds.at(-1)).toBe(bruteForce(formula).cost);
});

test('a cube is stopped and begun again when a better solution comes from outside it', async () => {
  const runs = new Map();
  function run(job, inbound) {
    const key = `${job.formula.literals}`;
    runs.set(key, [...(runs.get(key) ?? []), job.pipeline.options.cutoff ?? Infinity]);
    return inline.run(job, inbound);
  }
  const formula = ksat({ variables: 18, clauses: 300, maxWeight: 9 });
  const executor = { ...inline, capacity: 2, place: () => 'remote', run };
  const result = await runPipeline(formula, search(), { plugins, executor });
  expect(result.status).toBe('optimal');
  const repeated = [...runs.values()].filter((cutoffs) => cutoffs.length > 1);
  expect(repeated.length).toBeGreaterThan(0);
  for (const [first, second] of repeated) expect(second).toBeLessThan(first);
});

test('cubes on threads give the optimum', async () => {
  const modules = [fileURLToPath(new URL('costly-bounder.js', import.meta.url))];
  const executor = await createExecutor({ threads: 2, modules });
  onTestFinished(() => executor.close());
  for (let seed = 0; seed < 7; seed++) {
    const result = await runPipeline(mixed(seed), search(), { plugins, executor });
    expectOptimum(mixed(seed), result);
    if (seed === 0) expect(cubesOf(result)).toBeGreaterThan(0);
  }
});

test('the default gives both threads to the tree of a dense formula, for little more work', async () => {
  const formula = ksat({ variables: 55, clauses: 650 });
  const treeOf = ({ stages }) => stages.find(({ name }) => name === 'branch-and-bound');
  const alone = await solve(formula);
  const shared = await solve(formula, { threads: 2 });
  expect([shared.status, shared.objective]).toEqual(['optimal', alone.objective]);
  expect(treeOf(alone).metrics.cubes).toBeUndefined();
  expect(treeOf(shared).metrics.lanes).toBe(2);
  expect(treeOf(shared).work).toBeLessThan(1.3 * treeOf(alone).work);
});

test('a tree is not split over threads that other branches have', async () => {
  const executor = { ...inline, capacity: 2 };
  const result = await runPipeline(mixed(0), `${search()} & johnson`, { plugins, executor });
  expect([result.status, cubesOf(result)]).toEqual(['optimal', 0]);
});

test('a cutoff finds the optimum below it, and otherwise is the bound', async () => {
  for (let seed = 0; seed < 20; seed++) {
    const formula = randomFormula(seed, { variables: 9, hard: 0, soft: 60, weights: 'small' });
    const { cost } = bruteForce(formula);
    const withCutoff = (cutoff) =>
      runPipeline(formula, search('propagation', `, cutoff=${cutoff}`), { plugins });
    expectOptimum(formula, await withCutoff(cost + 1n));
    if (cost > formula.constant) expect((await withCutoff(cost - 1n)).lowerBound).toBe(cost - 1n);
  }
});
