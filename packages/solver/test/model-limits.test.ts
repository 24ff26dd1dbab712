import { createRandom, definePlugin } from '@pincer/core';
import { expect, test } from 'vitest';
import {
  allDifferent,
  atMost,
  exactly,
  Model,
  max,
  noOverlap,
  not,
  or,
  sum,
} from '../dist/index.js';

const range = (count) => [...Array(count).keys()];
const workLimit = 1e8;

function fixedSum(count, heaviest, slack) {
  const random = createRandom(5);
  const model = new Model();
  const terms = model.bools('x', count).map((x) => [1 + random.below(heaviest), x]);
  let used = 0;
  for (const [weight, x] of terms) {
    const isOn = random.below(2);
    model.require(isOn ? x : not(x));
    used += isOn * weight;
  }
  return model.require(sum(terms).atMost(used + slack), { label: 'total' });
}

test('a long sum of fixed terms is settled either way', async () => {
  expect((await fixedSum(5000, 1, 0).solve({ workLimit })).status).toBe('optimal');
  const { conflict } = await fixedSum(400, 1e9, -1).solve({ workLimit });
  expect(conflict).toMatchObject({ labels: expect.arrayContaining(['total']), isMinimal: true });
});

test('a few integers under a few budgets are proved', async () => {
  const model = new Model();
  const uses = [
    [83, 141, 377, 912],
    [61, 97, 290, 333],
  ];
  const make = range(4).map((i) => model.integer(`make ${i}`, 0, 300));
  const used = uses.map((row) => sum(row.map((weight, i) => [weight, make[i]])));
  model.require(used[0].atMost(20_011)).require(used[1].atMost(12_007));
  let best = 0;
  for (const d of range(22)) {
    for (const c of range(42)) {
      for (const b of range(124)) {
        const taken = uses.map((row) => row[1] * b + row[2] * c + row[3] * d);
        const a = Math.floor(Math.min((20_011 - taken[0]) / 83, (12_007 - taken[1]) / 61));
        if (a >= 0) best = Math.max(best, 144 * a + taken[0] + taken[1]);
      }
    }
  }
  const answer = await model.maximize(sum(used)).solve({ workLimit });
  expect(answer).toMatchObject({ status: 'optimal', objective: best });
});

test('a conflict that takes counting names the tables, and nothing else', async () => {
  const model = new Model();
  const guests = range(21).map((guest) => model.choice(`guest ${guest}`, range(5)));
  for (const table of range(5)) {
    const seated = guests.map((guest) => guest.is(table));
    model.require(atMost(4, seated), { label: `table ${table}` });
    model.require(guests[table].differsFrom(guests[table + 5]), { label: `feud ${table}` });
  }
  const { conflict } = await model.solve({ workLimit: 10 * workLimit });
  expect(conflict).toEqual({ labels: range(5).map((table) => `table ${table}`), isMinimal: true });
});

test('a conflict names global constraints', async () => {
  const model = new Model();
  const starts = range(3).map((i) => model.integer(`start ${i}`, 0, 1e6));
  model.require(allDifferent(starts), { label: 'staggered' });
  model.require(noOverlap(starts.map((start) => ({ start, duration: 5 }))), { label: 'one oven' });
  model.require(starts[0].atMost(starts[1]), { label: 'bread first' });
  model.require(max(starts).lessThan(10), { label: 'closing time' });
  const { conflict } = await model.solve({ workLimit });
  expect(conflict).toEqual({ labels: ['one oven', 'closing time'], isMinimal: true });
});

test('bounds do not creep over a range of a billion', async () => {
  const model = new Model();
  const [a, b, end] = ['a', 'b', 'end'].map((name) => model.integer(name, 0, 1e9));
  model.require(a.plus(10).atMost(b)).require(b.plus(20).atMost(end)).minimize(end);
  expect(await model.solve({ workLimit })).toMatchObject({ status: 'optimal', objective: 30 });
  const { conflict } = await model.solve({ workLimit, assume: [end.lessThan(b)] });
  expect(conflict.labels).toEqual(['requirement 2', 'assumption b > end']);
});

test('a free wish is granted below a priority of many terms', async () => {
  const random = createRandom(2);
  const model = new Model();
  const pairs = range(700).map((i) => model.bools(`pair ${i}`, 2));
  for (const pair of pairs) model.require(exactly(1, pair));
  model.minimize(sum(pairs.flat().map((x) => [1 + random.below(1e6), x])), { priority: 1 });
  const answer = await model.prefer(model.bool('wish')).solve({ workLimit });
  expect(answer).toMatchObject({ status: 'optimal', broken: [] });
});

function shifts() {
  const model = new Model();
  const [early, late] = [model.integer('early', 3, 1e12), model.integer('late', -5, 2 ** 52)];
  const team = model.choice('team', ['red', 'blue']);
  model.require(or(early.plus(4).atMost(late), late.times(1e9).plus(4).atMost(early)));
  model.minimize(max([early, late.times(0).plus(7)]), { priority: 1 }).prefer(team.is('red'));
  return { model, early, late, team };
}

test('a valid start survives a limit of no time, as an answer or as conditions', async () => {
  const { model, early, late, team } = shifts();
  const values = { early: 9, late: 2 ** 51 + 3, team: 'blue' };
  const start = [early.equals(values.early), late.equals(values.late), team.is('blue')];
  const first = await model.solve({ start, timeLimit: 0 });
  expect(first).toMatchObject({ status: 'feasible', stoppedBy: 'time', values });
  model.integer('added', 2, 9);
  const again = await model.solve({ start: first, workLimit: 0 });
  expect(again.values).toEqual({ ...values, added: 2 });
  const refused = await model.solve({ start: first, assume: [team.is('red')], workLimit: 0 });
  expect(refused.status).toBe('unknown');
});

/** A search that does what `act` says, and logs the best cost that each run begins with. */
function watched(act) {
  const runs = [];
  const plugin = definePlugin({
    name: 'watched',
    contract: 'search',
    summary: 'For tests.',
    understands: ['linear'],
    create: () => ({
      *search(context) {
        runs.push(context.best?.cost);
        yield* act(context);
      },
    }),
  });
  return { runs, options: { plugins: [plugin], pipeline: 'watched' } };
}

test('a start that a new rule forbids is repaired, and keeps what it can', async () => {
  const { model, early, late, team } = shifts();
  const { options } = watched(function* () {});
  await model.solve({ ...options, start: [early.equals(9), late.equals(70), team.is('blue')] });
  const { values } = await model.solve({ ...options, assume: [early.atLeast(20)] });
  expect(values).toEqual({ early: 20, late: 70, team: 'blue' });
  const hinted = await model.solve({ ...options, start: [early.equals(1), late.atLeast(900)] });
  expect(hinted.value(late)).toBeGreaterThanOrEqual(900);
});

test('a first solution may take most of the limit, and lower priorities begin from it', async () => {
  const model = new Model();
  const [a, b] = [model.integer('a', 0, 9), model.integer('b', 0, 9)];
  model.maximize(a.plus(b), { priority: 1 }).maximize(b);
  const { runs, options } = watched(function* (context) {
    for (let step = 0; step < 70; step++) yield 1e5;
    context.offer(new Uint8Array(context.formula.variableCount));
    for (;;) yield 1e5;
  });
  const answer = await model.solve({ ...options, workLimit: 1e7 });
  expect(answer).toMatchObject({ status: 'feasible', stoppedBy: 'work' });
  expect(runs.map((cost) => cost !== undefined)).toEqual([false, true, true]);
});

test('6,000 priorities stop at the limit', async () => {
  const model = new Model();
  for (const [priority, x] of model.bools('x', 6000).entries()) model.prefer(x, { priority });
  const { runs, options } = watched(function* () {});
  const answer = await model.solve({ ...options, workLimit: 1e6, start: [true] });
  expect(answer).toMatchObject({ status: 'feasible', stoppedBy: 'work' });
  expect(runs.length).toBeLessThan(300);
});

test('the best solutions differ in an integer, and never in an auxiliary variable', async () => {
  const model = new Model();
  const [a, b] = [model.integer('a', 0, 1e9), model.integer('b', 0, 1e9)];
  model.require(or(a.atLeast(500), b.atLeast(500))).minimize(max([a, b]).plus(a).plus(b));
  const answers = await model.solveBest(6, { workLimit });
  expect(answers.map(({ objective }) => objective)).toEqual([1000, 1000, 1001, 1001, 1002, 1002]);
  expect(new Set(answers.map((answer) => answer.value([a, b]).join())).size).toBe(6);
});
