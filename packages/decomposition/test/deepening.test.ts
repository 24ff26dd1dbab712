import {
  completeTask,
  costOf,
  createRandom,
  Meter,
  observePipeline,
  runPipeline,
} from '@pincer/core';
import { plugins as exact } from '@pincer/exact';
import { plugins as localSearch } from '@pincer/local-search';
import { plugins as highs } from '@pincer/lp-highs';
import { generate } from '@pincer/problems';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { plugins as decomposition } from '../src/index.js';
import { decompose } from '../src/lagrangian/decomposition.js';
import { capped, Deepening } from '../src/lagrangian/deepening.js';
import { Pool, partSolutionOf } from '../src/lagrangian/pool.js';
import { roundPrices } from '../src/lagrangian/price-rounding.js';
import { blockFormula } from './formulas.js';

const plugins = [...decomposition, ...exact, ...localSearch, ...highs];

test('a capped formula costs the lesser of its optimum and the cap', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const formula = randomFormula(seed, { weights: seed % 2 ? 'small' : 'huge' });
    const optimum = bruteForce(formula)?.cost;
    const cap = BigInt(1 + (seed % 12));
    const limit = formula.constant + cap;
    const result = bruteForce(await completeTask(capped(formula, cap, new Meter())));
    expect(result?.cost).toBe(optimum !== undefined && optimum > limit ? limit : optimum);
  }
});

test.each([3, 10, 30])(
  'deepening to a proof of 10^%i times the work of the root wastes little',
  (exponent) => {
    const workAt = (depth: number) => 1e5 * 10 ** (exponent * depth);
    const deepening = new Deepening(randomFormula(1));
    let total = 0;
    for (let proved = 0; proved < 1; ) {
      const { depth, work } = deepening.next(true);
      total += Math.min(work, workAt(depth));
      if (work < workAt(depth)) deepening.fail(0);
      else {
        expect(depth).toBeGreaterThan(proved);
        deepening.succeed(depth, workAt(depth));
        proved = depth;
      }
    }
    expect(total).toBeLessThan(1.5 * workAt(1));
  },
);

test('rounded prices sum to 0, move by at most a step, and beat plain rounding', async () => {
  const random = createRandom(1);
  const formula = blockFormula(1, { blocks: 1, variables: 8, clauses: 120, common: 0 });
  const groups = [0, 1, 2, 3].map((part) => Array.from({ length: 30 }, (_, i) => 30 * part + i));
  const split = await completeTask(decompose(formula, groups));
  const pools = split.parts.map((part) => {
    const pool = new Pool(part);
    for (let bits = 0; bits < 256; bits++) {
      pool.add(
        partSolutionOf(
          part,
          Uint8Array.from(part.variables, (_, i) => (bits >> i) & 1),
        ),
      );
    }
    return pool;
  });
  const valueAt = (prices) =>
    pools.reduce((sum, pool, i) => sum + pool.pricedCost(pool.cheapest(prices[i]), prices[i]), 0);
  let lead = 0;
  for (let trial = 0; trial < 20; trial++) {
    const prices = split.space.pricesAt(split.space.origin.map(() => 8 * random.float() - 4));
    const rounded = await completeTask(roundPrices(split, pools, prices, 1));
    for (const { copies } of split.shared) {
      expect(copies.reduce((sum, { part, copy }) => sum + rounded[part][copy], 0)).toBe(0);
      for (const { part, copy } of copies) {
        expect(Math.abs(rounded[part][copy] - prices[part][copy])).toBeLessThanOrEqual(1);
      }
    }
    lead += valueAt(rounded) - valueAt(split.space.round(prices, 1));
  }
  expect(lead).toBeGreaterThan(20);
});

describe('on parts too hard for a first attempt', () => {
  const formula = blockFormula(1, { blocks: 2, variables: 32, clauses: 450, common: 4, hard: 10 });
  const pipeline = 'lagrangian(parts=2, nodes=1)';

  async function boundsWithin(workLimit: number) {
    const bounds: bigint[] = [];
    await observePipeline(formula, pipeline, { plugins, workLimit }).forEach((event) => {
      if (event.type === 'bound') bounds.push(event.lowerBound);
    });
    return bounds;
  }

  test('the bound rises in steps, and a longer run repeats a shorter one', async () => {
    const all = await boundsWithin(1e10);
    expect(all.length).toBeGreaterThan(5);
    for (const workLimit of [2e7, 4e7]) {
      const some = await boundsWithin(workLimit);
      expect(some.length).toBeGreaterThan(0);
      expect(some.length).toBeLessThan(all.length);
      expect(some).toEqual(all.slice(0, some.length));
    }
  });

  test('it ends with the bound that another solver proves with no caps', async () => {
    const once = (solver: string) =>
      runPipeline(formula, `lagrangian(parts=2, nodes=1, rounds=1${solver})`, { plugins });
    const deepened = await once('');
    const plain = await once(', solver=branch-and-bound');
    expect(deepened.stages[0].metrics.proofs).toBeGreaterThan(2);
    expect(deepened.lowerBound).toBe(plain.lowerBound);
    expect(deepened.lowerBound).toBeLessThanOrEqual(costOf(formula, deepened.solution.assignment));
  });
});

test.each([
  [4, 60, 600],
  [2, 70, 500],
])(
  'in %i parts, `cutting-plane` outlasts its first calls, which gain nothing',
  async (parts, variables, clauses) => {
    const { problem } = generate('ksat', { k: 2, variables, clauses, maxWeight: 10 });
    const bound = async (options: string) =>
      (await runPipeline(problem, `lagrangian(parts=${parts}, nodes=1, ${options})`, { plugins }))
        .bound;
    const unpriced = await bound('rounds=1');
    const gain = (await bound('dual=bundle')) - unpriced;
    expect(gain).toBeGreaterThan(0.1 * unpriced);
    expect((await bound('dual=cutting-plane')) - unpriced).toBeGreaterThan(0.9 * gain);
  },
);
