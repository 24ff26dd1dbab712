import { createRandom } from '@pincer/core';
import { expect, test } from 'vitest';
import { circuit, implies, Model, max, noOverlap, not, or, sum } from '../dist/index.js';
import { checkChanges } from './random-changes.js';

const SEEDS = Number(process.env.MODEL_SEEDS ?? 12);
const range = (count) => [...Array(count).keys()];
const engineOf = (model) => model.calls.asker.idle.resolver.live.engine;

test('after any changes to rules, goals and assumptions, answers agree with enumeration', async () => {
  const statuses = new Set();
  for (let seed = 0; seed < SEEDS; seed++) {
    for (const status of await checkChanges(seed, 25)) statuses.add(status);
  }
  expect(statuses.size).toBe(2);
});

test('cores that are replayed under other assumptions and weights give the true optimum', async () => {
  const size = 11;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = createRandom(seed);
    const model = new Model();
    const chosen = model.bools('x', size);
    const weights = chosen.map(() => 1 + random.below(9));
    const covers = range(24).map(() => range(2 + random.below(2)).map(() => random.below(size)));
    const isOn = covers.map(() => true);
    const state = (i) =>
      model.require(or(covers[i].map((j) => chosen[j])), { label: `cover ${i}` });
    const aim = () => model.minimize(sum(chosen.map((x, i) => [weights[i], x])), { label: 'cost' });
    range(covers.length).forEach(state);
    aim();
    await model.solve();
    await model.solve({ assume: [chosen[0]] });
    for (let step = 0; step < 30; step++) {
      const [i, j, banned] = [covers.length, size, size].map((count) => random.below(count));
      if (step % 3 === 0) {
        isOn[i] = !isOn[i];
        if (isOn[i]) state(i);
        else model.remove(`cover ${i}`);
      } else if (step % 3 === 1) {
        weights[j] = random.below(12) - 2;
        model.remove('cost');
        aim();
      }
      const has = (set, j) => (set >> j) & 1;
      const costs = range(2 ** size)
        .filter((set) => !has(set, banned))
        .filter((set) => covers.every((cover, i) => !isOn[i] || cover.some((j) => has(set, j))))
        .map((set) => weights.reduce((total, weight, j) => total + weight * has(set, j), 0));
      const { objective, bound } = await model.solve({ assume: [not(chosen[banned])] });
      const best = costs.length > 0 ? Math.min(...costs) : null;
      expect([objective, bound], `seed ${seed}, step ${step}`).toEqual([best, best]);
    }
  }
});

test('wide integers and huge weights keep the optimum of a fresh solve', async () => {
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const random = createRandom(seed);
    const model = new Model();
    const integers = range(3).map((i) => model.integer(`n${i}`, -500, 500));
    const [flag, scale] = [model.bool('flag'), seed % 2 === 0 ? 1n : 10n ** 14n];
    const row = () =>
      sum(integers.map((n) => [random.below(5) - 2, n])).atMost(random.below(400) - 100);
    const goal = () =>
      sum([flag, ...integers].map((one) => [scale * BigInt(random.below(7) - 3) + 1n, one]));
    model.require(row(), { label: 'rule' }).minimize(goal(), { label: 'goal' });
    for (let step = 0; step < 8; step++) {
      if (step % 2 === 0) model.remove('rule').require(or(flag, row()), { label: 'rule' });
      else model.remove('goal').minimize(goal(), { label: 'goal' });
      const assume = [row(), not(flag)].slice(0, random.below(3));
      const { levels } = await model.solve({ assume });
      expect(levels, `seed ${seed}, step ${step}`).toEqual(
        (await model.solve({ assume, pipeline: 'default', start: [] })).levels,
      );
    }
  }
});

function packages() {
  const random = createRandom(1);
  const model = new Model();
  const installed = range(40).map((p) => model.choice(`p${p}`, range(6)));
  installed.forEach((one, p) => {
    const needs = p < 39 ? range(2).map(() => installed[p + 1 + random.below(39 - p)]) : [];
    for (const version of [1, 2, 3, 4, 5]) {
      model.prefer(not(one.is(version)), { weight: 6 - version });
      for (const other of needs) {
        const fits = [version - 1, version, version + 1].filter((near) => near >= 1 && near <= 5);
        model.require(implies(one.is(version), or(fits.map((near) => other.is(near)))));
      }
    }
  });
  model.require(not(installed[0].is(0)), { label: 'the app' });
  return { model, installed };
}

test('one engine serves through changes, and an earlier question needs no new core', async () => {
  const { model, installed } = packages();
  const [first, second] = [[installed[1].is(2)], [installed[2].is(3)]];
  await model.solve({ assume: second });
  const { objective } = await model.solve({ assume: first });
  const engine = engineOf(model);
  const { cores } = model.calls.asker.idle.resolver;
  expect(cores.length).toBeGreaterThan(0);
  await model.solve({ assume: second });
  const known = cores.length;
  expect(await model.solve({ assume: first })).toMatchObject({ status: 'optimal', objective });
  expect(cores.length).toBe(known);

  expect((await model.remove('the app').solve()).objective).toBe(0);
  model.require(installed[39].is(4)).maximize(installed[38], { priority: 1, label: 'newest' });
  expect((await model.solve()).objective).toBe(5);
  expect(engineOf(model)).toBe(engine);
});

test('a rule that spares the last optimum needs no search, and a removed one no longer binds', async () => {
  const model = new Model();
  const items = model.bools('item', 3);
  model.require(sum(items.map((item, i) => [3 + i, item])).atMost(8), { label: 'room' });
  model.maximize(sum(items.map((item, i) => [5 + i, item])));
  expect((await model.solve()).objective).toBe(12);
  const again = await model.require(items[0]).solve({ workLimit: 0 });
  expect(again).toMatchObject({ status: 'optimal', objective: 12 });
  expect(await model.remove('room').solve({ workLimit: 0 })).toMatchObject({
    status: 'feasible',
    bound: 18,
  });
  expect((await model.solve()).objective).toBe(18);
  expect(() => model.remove('room')).toThrow(/No rule or goal has the label "room"/);
});

test('a schedule and a circuit can join and leave a live engine', async () => {
  const model = new Model();
  const tasks = [300, 200, 400].map((duration, i) => ({
    start: model.integer(`t${i}`, 0, 2000),
    duration,
  }));
  const arcs = range(9).map((i) => ({
    from: i % 3,
    to: Math.floor(i / 3),
    used: model.bool(`arc ${i}`),
  }));
  model.minimize(max(tasks.map(({ start, duration }) => start.plus(duration))));
  model.minimize(sum(arcs.map(({ used }, i) => [i === 1 ? 9 : 2, used])));
  const objectives = [];
  const ask = async () => objectives.push((await model.solve()).objective);
  await ask();
  model.require(noOverlap(tasks.slice(1)), { label: 'two' });
  await ask();
  model.require(noOverlap(tasks), { label: 'three' }).require(circuit(arcs), { label: 'tour' });
  await ask();
  for (const label of ['three', 'tour', 'two']) {
    model.remove(label);
    await ask();
  }
  expect(objectives).toEqual([400, 600, 906, 606, 600, 400]);
});

test('calls that overlap each get the answer to their own question', async () => {
  const { model, installed } = packages();
  const pins = range(4).map((i) => [installed[i + 1].is(1)]);
  const inTurn = [];
  for (const assume of pins) inTurn.push((await model.solve({ assume })).objective);
  const atOnce = await Promise.all(pins.map((assume) => model.solve({ assume })));
  expect(atOnce.map(({ objective }) => objective)).toEqual(inTurn);
});

test('the best answers can be distinct on chosen variables and expressions', async () => {
  const model = new Model();
  const [day, n, spare] = [
    model.choice('day', ['Mon', 'Tue']),
    model.integer('n', 0, 9),
    model.bools('spare', 5),
  ];
  model.minimize(n.times(0.5).plus(day.is('Tue').times(3)));
  const read = async (distinct) =>
    (await model.solveBest(3, { distinct })).map((one) => one.value([day, n]).join());
  expect(await read([day])).toEqual(['Mon,0', 'Tue,0']);
  expect(await read([n.times(0.1)])).toEqual(['Mon,0', 'Mon,1', 'Mon,2']);
  expect(await read([n.atLeast(7), day])).toEqual(['Mon,0', 'Tue,0', 'Mon,7']);
  expect(await read(spare)).toEqual(['Mon,0', 'Mon,0', 'Mon,0']);
  expect(await read([])).toEqual(['Mon,0']);
});
