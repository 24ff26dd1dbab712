import { lastValueFrom, tap, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { and, atMost, implies, Model, not, or, sum, xor } from '../dist/index.js';

function twoRivals() {
  const model = new Model();
  const [a, b] = [model.bool('a'), model.bool('b')];
  model.require(not(and(a, b)));
  model.prefer(a, { weight: 3 });
  model.prefer(b, { weight: 2 });
  return { model, a, b };
}

test('rules can be added between solves', async () => {
  const { model, b } = twoRivals();
  expect(await model.solve()).toMatchObject({ status: 'optimal', objective: 2, broken: ['b'] });
  expect((await model.prefer(b, { weight: 4 }).solve()).objective).toBe(3);
  expect((await model.require(not(b)).solve()).objective).toBe(6);
});

test('an assumption lasts for one solve', async () => {
  const { model, a, b } = twoRivals();
  expect((await model.solve({ assume: [not(a)] })).objective).toBe(3);
  expect((await model.solve()).objective).toBe(2);
  const { conflict } = await model.solve({ assume: [a, b] });
  expect(conflict.labels).toEqual(['requirement 1', 'assumption a', 'assumption b']);
});

test('a preferred rule is paid once', async () => {
  const model = new Model();
  const [a, b] = model.bools('x', 2);
  model.prefer(and(a, b), { weight: 5, label: 'both' });
  model.prefer(not(a), { weight: 3 }).prefer(not(b), { weight: 3 });
  expect(await model.solve()).toMatchObject({ objective: 5, broken: ['both'] });
});

test('the best solutions come in order, and then run out', async () => {
  const model = new Model();
  const variables = model.bools('x', 3);
  model.require(or(variables));
  for (const variable of variables) model.prefer(not(variable));
  const answers = await model.solveBest(8);
  expect(answers.map(({ objective }) => objective)).toEqual([1, 1, 1, 2, 2, 2, 3]);
  expect(new Set(answers.map((answer) => answer.value(variables).join())).size).toBe(7);
});

test('an infeasible model names a minimal conflict', async () => {
  const model = new Model();
  const [a, b, c, d] = model.bools('x', 4);
  model.require(a, { label: 'first' }).require(implies(a, b), { label: 'second' });
  model.require(not(b), { label: 'third' }).require(or(c, d), { label: 'fourth' });
  const answer = await model.solve();
  expect(answer).toMatchObject({ status: 'infeasible', objective: null, values: null });
  expect(answer.conflict).toEqual({ labels: ['first', 'second', 'third'], isMinimal: true });
  expect(() => answer.value(a)).toThrow(/infeasible has no values/);
});

test('13 pigeons in 12 holes, aborted after 200 ms, give an answer of cost 1', async () => {
  const model = new Model();
  const pigeons = Array.from({ length: 13 }, (_, i) => model.bools(`pigeon ${i}`, 12));
  for (const holes of pigeons) model.prefer(or(holes));
  for (let hole = 0; hole < 12; hole++) {
    model.require(
      atMost(
        1,
        pigeons.map((holes) => holes[hole]),
      ),
    );
  }
  // The clock starts at the good answer, so that a slow machine cannot fail the test.
  const stopper = new AbortController();
  const abortSoon = tap(({ objective }) => {
    if (objective === 1) setTimeout(() => stopper.abort(), 200);
  });
  const answer = await lastValueFrom(model.observe({ signal: stopper.signal }).pipe(abortSoon));
  expect(answer.objective).toBe(1);
  expect(answer.broken).toHaveLength(1);
});

test('the stream begins at the start given, and only improves', async () => {
  const { model, a, b } = twoRivals();
  const answers = await lastValueFrom(model.observe({ start: [not(a), not(b)] }).pipe(toArray()));
  const objectives = answers.map(({ objective }) => objective);
  expect(objectives[0]).toBe(5);
  expect(objectives).toEqual(objectives.toSorted((x, y) => y - x));
  expect(answers.at(-1)).toMatchObject({ objective: 2, stoppedBy: 'proof' });
});

test('a signal that has already aborted gives an unknown answer', async () => {
  const answer = await twoRivals().model.solve({ signal: AbortSignal.abort() });
  expect(answer).toMatchObject({ status: 'unknown', stoppedBy: 'signal' });
});

test('values are typed by their variables, and decimals are exact', async () => {
  const model = new Model();
  const day = model.choice('day', ['Mon', 'Tue']);
  const hours = model.integer('hours', -5, 1000);
  model.require(hours.times(0.1).plus(0.2).atMost(0.5));
  model.maximize(sum([hours, [0.25, day.is('Tue')]]));
  const answer = await model.solve();
  expect(answer.levels).toEqual([
    {
      priority: 0,
      status: 'optimal',
      sense: 'maximize',
      objective: 3.25,
      bound: 3.25,
      cost: -3.25,
    },
  ]);
  expect(JSON.parse(JSON.stringify(answer)).values).toEqual({ day: 'Tue', hours: 3 });
});

test('weights too far apart to hold give a valid bound and no false proof', async () => {
  const model = new Model();
  const [a, b] = model.bools('x', 2);
  model
    .require(and(not(a), not(b)))
    .prefer(a, { weight: 1e30 })
    .prefer(b, { weight: 1e-30 });
  expect(await model.solve()).toMatchObject({ status: 'feasible', objective: 1e30 });
});

test('deep expressions need no recursion', async () => {
  const model = new Model();
  const variables = model.bools('x', 20_000);
  model
    .require(xor(variables))
    .minimize(variables.reduce((total, next) => total.plus(next), sum([])));
  const answer = await model.solve({
    start: [variables[0], ...variables.slice(1).map(not)],
    gap: 1,
  });
  expect(answer.value(xor(variables))).toBe(true);
});

test('misuse is a typed error at the call', () => {
  const { model, a } = twoRivals();
  const stranger = new Model().bool('stranger');
  const misuses = [
    () => model.prefer(a, { weight: Number.NaN }),
    () => model.prefer(a, { weight: -1 }),
    () => model.prefer(a, 3),
    () => model.prefer(a, { wieght: 3 }),
    () => model.require(stranger),
    () => model.require(undefined),
    () => model.solve({ assume: [stranger] }),
    () => or(a, stranger),
    () => model.solve({ assumptions: [a] }),
    () => model.require(model.integer('count', 0, 5) < 3),
    () => model.bool('a'),
    () => model.integer('n', 3, 1),
    () => model.choice('c', ['x']).is('y'),
    () => atMost([a], 1),
  ];
  for (const misuse of misuses) expect(misuse).toThrow(expect.objectContaining({ code: 'usage' }));
});
