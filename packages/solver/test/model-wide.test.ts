import { createRandom } from '@pincer/core';
import { expect, test } from 'vitest';
import { implies, Model, not, sum } from '../dist/index.js';
import { combinationsOf } from './random-construct.js';

const RANGES = [1, 2, 40, 1e4, 1e9, 1e12, 1e15, 2 ** 53 - 1];
const dot = (weights, values) =>
  weights.reduce((total, weight, i) => total + weight * BigInt(values[i]), 0n);
const floorOf = (top, bottom) => top / bottom - (top % bottom < 0n ? 1n : 0n);

/**
 * A switch, two integers that rules hold within short windows, and a last one that ranges freely.
 * The first three can be enumerated. The rows then leave the last an interval, at one end of which
 * the cost is least.
 */
function wideModel(seed, limit) {
  const random = createRandom(seed);
  const pick = (items) => items[random.below(items.length)];
  const upTo = (most) => Math.floor((random.below(2 ** 30) / 2 ** 30) * (most + 1));
  const weights = (most) =>
    [0, 1, 2, 3].map(() => BigInt(pick([1, -1]) * upTo(Math.min(limit, pick(most)))));
  const model = new Model();
  const variables = [model.bool('on')];
  const windows = [[0, 1]];
  let ends = [];
  for (const name of ['a', 'b', 'free']) {
    const range = Math.min(limit, pick(RANGES));
    const least = -pick([0, 0, 1, upTo(range)]);
    const variable = model.integer(name, least, least + range);
    const first = least + upTo(Math.max(0, range - 2));
    const window = [first, first + 1, first + 2].slice(0, Math.min(3, range + 1));
    variables.push(variable);
    windows.push(window);
    ends = [BigInt(least), BigInt(least + range)];
    if (name !== 'free')
      model.require(variable.atLeast(first)).require(variable.atMost(window.at(-1)));
  }
  const weighted = (factors) => sum(factors.map((factor, i) => [factor, variables[i]]));
  const rows = [0, 1, 2].flatMap(() => {
    const factors = weights([3, 3, 100, 1e6, 1e15]);
    const side = dot(factors, windows.map(pick)) + BigInt(random.below(4) - 1);
    const [relation, when] = [pick(['atMost', 'atMost', 'greaterThan', 'equals']), pick([0, 1, 2])];
    const rule = weighted(factors)[relation](side);
    model.require([implies(not(variables[0]), rule), implies(variables[0], rule), rule][when]);
    const below = { factors, side, when };
    const above = { factors: factors.map((factor) => -factor), side: -side, when };
    if (relation === 'greaterThan') return [{ ...above, side: -side - 1n }];
    return relation === 'equals' ? [below, above] : [below];
  });
  const costs = weights([3, 100, 1e4]);
  model.minimize(weighted(costs));

  function intervalAt(known) {
    let [low, high] = ends;
    for (const { factors, side, when } of rows) {
      if (when !== 2 && when !== Number(known[0])) continue;
      const [room, factor] = [side - dot(factors.slice(0, 3), known), factors[3]];
      if (factor === 0n && room < 0n) return [];
      if (factor > 0n && floorOf(room, factor) < high) high = floorOf(room, factor);
      if (factor < 0n && -floorOf(room, -factor) > low) low = -floorOf(room, -factor);
    }
    return low <= high ? [low, high] : [];
  }
  const candidates = combinationsOf(windows.slice(0, 3))
    .map(Object.values)
    .flatMap((known) => intervalAt(known).map((end) => dot(costs, [...known, end])));
  const [best] = candidates.sort((left, right) => Number(left - right));
  return { model, variables, costs, intervalAt, best };
}

const SEEDS = Number(process.env.MODEL_SEEDS ?? 25);

const ENGINES = ['core-guided', 'lcg', 'lcg-cores', 'branch-and-cut', 'mip', undefined];
/** Clauses and floating point rarely settle the widest models, but must never be wrong on them. */
const leastShare = (pipeline, limit) =>
  limit > 1e4 && (pipeline === 'core-guided' || pipeline === 'mip') ? 0.1 : 0.7;

test.each(
  ENGINES.flatMap((pipeline) => [
    [pipeline, 1e4],
    [pipeline, 2 ** 53],
  ]),
)('%s is exact on ranges and weights up to %d, of either sign', async (pipeline, limit) => {
  const statuses = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const { model, variables, costs, intervalAt, best } = wideModel(seed, limit);
    const answer = await model.solve({ pipeline, workLimit: 3e6 });
    const place = `seed ${seed}`;
    statuses.push(answer.status);
    if (answer.status === 'infeasible') expect(best, place).toBeUndefined();
    else if (best !== undefined) expect(answer.bound, place).toBeLessThanOrEqual(Number(best));
    if (answer.objective === null) continue;
    const values = answer.value(variables);
    const [low, high] = intervalAt(values.slice(0, 3));
    expect(low <= values[3] && values[3] <= high, place).toBe(true);
    expect(answer.objective, place).toBe(Number(dot(costs, values)));
    if (answer.status === 'optimal') expect(dot(costs, values), place).toBe(best);
  }
  const settled = statuses.filter((status) => status === 'optimal' || status === 'infeasible');
  expect(settled.length).toBeGreaterThanOrEqual(leastShare(pipeline, limit) * SEEDS);
});

test('a light weight on a wide range still counts beside one that forces rounding', async () => {
  const model = new Model();
  const [heavy, light] = [model.bool('heavy'), model.integer('light', 0, 1e15)];
  const answer = await model.maximize(sum([[2n ** 80n + 1n, heavy], light])).solve();
  expect(answer.value(heavy)).toBe(true);
  expect(answer.value(light)).toBeGreaterThan(1e15 - 2 ** 20);
  expect(answer.bound).toBeGreaterThanOrEqual(2 ** 80 + 1e15);
});
