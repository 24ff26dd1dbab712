import { createRandom } from '@pincer/core';
import { readProblem } from '@pincer/problems';
import { expect, test } from 'vitest';
import { circuit, implies, Model, plugins, solve, sum } from '../dist/index.js';

const range = (count) => [...Array(count).keys()];
const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

/** The first `vans` places are copies of the depot, and a van serves three stops at most. */
function routes(seed, size, vans) {
  const random = createRandom(seed);
  const places = range(size).map((i) => (i < vans ? [0.5, 0.5] : [random.float(), random.float()]));
  const length = (from, to) => Math.hypot(...places[from].map((x, axis) => x - places[to][axis]));
  const model = new Model();
  const arcs = range(size * size)
    .map((i) => ({ from: i % size, to: Math.floor(i / size) }))
    .filter(({ from, to }) => from !== to)
    .map((arc, i) => ({ ...arc, used: model.bool(`arc ${i}`) }));
  model
    .require(circuit(arcs))
    .maximize(sum(arcs.map(({ from, to, used }) => [-length(from, to), used])));
  const loads = vans > 0 ? range(size).map((i) => model.integer(`load ${i}`, 1, 3)) : [];
  for (const { from, to, used } of vans > 0 ? arcs : []) {
    if (from >= vans && to >= vans)
      model.require(implies(used, loads[to].greaterThan(loads[from])));
  }
  return { model, length };
}

test('with computed distances and loads, the optimum is that of enumeration', async () => {
  for (let seed = 0; seed < 4; seed++) {
    const { model, length } = routes(seed, 7, 2);
    const best = Math.min(
      ...ordersOf([1, 2, 3, 4, 5, 6])
        .filter((order) => [2, 3].includes(order.indexOf(1)))
        .map((order) =>
          [0, ...order].reduce((total, from, i) => total + length(from, order[i] ?? 0), 0),
        ),
    );
    const bounds = [];
    const answer = await model.solve({ onProgress: ({ bound }) => bounds.push(bound) });
    expect(answer.status).toBe('optimal');
    expect(answer.objective).toBeCloseTo(-best, 12);
    expect(Math.min(...bounds)).toBeGreaterThanOrEqual(answer.objective);
  }
});

test('computed distances reach the searches for tours, from code and from a file', async () => {
  const { model } = routes(1, 30, 0);
  const limits = { gap: 1e-9, workLimit: 3e7 };
  const answer = await model.solve(limits);
  expect(answer.stoppedBy).toBe('gap');
  const result = await solve(await readProblem(JSON.stringify(model), { plugins }), limits);
  expect(result).toMatchObject({ status: 'feasible', objective: answer.objective });
  expect(result.pipeline).toContain('or-opt');
  expect(result.bound).toBeGreaterThan(result.objective);
});

test('neighbourhoods that cut a tour improve one that carries loads', async () => {
  const problem = await readProblem(JSON.stringify(routes(2, 24, 7).model), { plugins });
  const { stages } = await solve(problem, { pipeline: 'lcg-lns', workLimit: 5e6 });
  expect(stages[0].metrics.nearArcsGains).toBeGreaterThan(0);
  expect(stages[0].metrics.anyArcsGains).toBeGreaterThan(0);
});
