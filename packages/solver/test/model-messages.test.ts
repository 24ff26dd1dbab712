import { expect, test } from 'vitest';
import { allDifferent, Model, not, or, solve, sum } from '../dist/index.js';

function watched() {
  const warnings = [];
  return { warnings, model: new Model({ onWarning: (message) => warnings.push(message) }) };
}

test('solve says how a model is solved', async () => {
  await expect(solve(new Model())).rejects.toThrow(/call model\.solve/);
  await expect(solve(new Model().toJSON())).rejects.toThrow(/Model\.fromJSON/);
});

test('a conflict tells its assumptions in words', async () => {
  const model = new Model();
  const [n, m, a] = [model.integer('n', 1, 9), model.integer('m', 0, 9), model.bool('a')];
  const who = model.choice('who', [{ name: 'Ann' }, { x: 1, y: {} }, [1, 2], Object.create(null)]);
  const wordings = [
    [n.atLeast(10), 'n >= 10'],
    [n.lessThan(1), 'n < 1'],
    [n.times(2.5).equals(m.plus(40)), '2.5 * n = m + 40'],
    [m.minus(9).greaterThan(n), 'm - 9 > n'],
    [not(or(a, not(a))), 'not or(a, not a)'],
    [allDifferent([m, m, 1, 2, 3, 4]), 'allDifferent(m, m, 1, 2, 3, …)'],
  ];
  for (const [condition, words] of wordings) {
    const { conflict } = await model.solve({ assume: [condition] });
    expect(conflict.labels).toEqual([`assumption ${words}`]);
  }
  const names = who.options.slice(0, 3).map((option) => who.is(option).name);
  expect(names).toEqual(['who is Ann', 'who is { x: 1, y: … }', 'who is [1, 2]']);
  expect(() => who.is({ name: 'Bo' })).toThrow(/who is one of Ann, .*; not Bo\./);
});

test('a bare false and a computed float in a comparison each get one warning', () => {
  const { model, warnings } = watched();
  const [n, items] = [model.integer('n', 0, 9), model.bools('x', 6)];
  model
    .require(true)
    .require(n.times(1 / 3).atMost(Math.PI))
    .require(n.atMost(3.3));
  model.minimize(n.times(1.1 * 3));
  expect(warnings).toEqual([]);
  model.require(n === 3, { label: 'three' }).require(false);
  model.require(sum(items.map((item) => [1.1 * 3, item])).atMost(3.3)).require(n.atMost(0.1 + 0.7));
  expect(warnings).toHaveLength(2);
  expect(warnings[0]).toMatch(/^"three" is a bare false/);
  expect(warnings[1]).toMatch(/3\.3000000000000003, which is not quite 3\.3\./);
});

test('the cost keeps its sign when a preference joins a maximize', async () => {
  const model = new Model();
  const n = model.integer('n', 0, 5);
  expect(await model.maximize(n).solve()).toMatchObject({ objective: 5, cost: -5 });
  expect(await model.prefer(n.atLeast(1)).solve()).toMatchObject({ objective: -5, cost: -5 });
});

test('value reads records and maps, and sum refuses what is no pair', async () => {
  const model = new Model();
  const [n, a] = [model.integer('n', 2, 2), model.bool('a')];
  const answer = await model.require(a).solve();
  const tasks = new Map([['bake', { start: n, duration: 5, parts: [a, 'text'] }]]);
  expect(answer.value(tasks)).toEqual(
    new Map([['bake', { start: 2, duration: 5, parts: [true, 'text'] }]]),
  );
  const stop = { name: 'pier', open: [9, 17] };
  expect(answer.value([{ to: stop, used: a }])[0].to).toBe(stop);
  const cycle = [];
  cycle.push(cycle);
  for (const wrong of [cycle, 'n', undefined]) {
    expect(() => answer.value(wrong)).toThrow(expect.objectContaining({ code: 'usage' }));
  }
  expect(() => sum([[a, a, a]])).toThrow(/Item 0 of sum is a list of 3, not a pair/);
});

test('progress comes by callback and by for await, and ends with the final answer', async () => {
  const model = new Model();
  const n = model.integer('n', 0, 50);
  model.require(n.atLeast(7)).minimize(n);
  const [called, looped] = [[], []];
  await model.solve({ start: { n: 40 }, onProgress: ({ objective }) => called.push(objective) });
  expect([called[0], called.at(-1)]).toEqual([40, 7]);
  for await (const answer of model.answers({ start: { n: 40 } })) looped.push(answer);
  expect(looped.at(-1)).toMatchObject({ objective: 7, stoppedBy: 'proof' });
  const onProgress = () => {
    throw new Error('mine');
  };
  await expect(model.solve({ onProgress })).rejects.toThrow('mine');
  const loop = model.answers({ pipeline: 'nothing', start: [] })[Symbol.asyncIterator]();
  await expect(loop.next()).rejects.toThrow(/nothing/);
});
