import { ALWAYS, clauseAt, completeTaskNow, linearCostOf, negate, SLICE } from '@pincer/core';
import { expect, test } from 'vitest';
import { and, atLeast, implies, Model, max, noOverlap, not, or, sum } from '../dist/index.js';
import { compile } from '../dist/model/compile/compile.js';

function compiling(model) {
  const question = model.question();
  const required = question.requirements.map(({ condition }) => condition);
  return compile(question, { required, level: question.levels[0] });
}

const formulaOf = (model) => completeTaskNow(compiling(model)).formula;

function rowsOf({ structure: { rows } }) {
  return Array.from(rows.guards, (guard, row) => ({
    values: [...rows.values.subarray(rows.starts[row], rows.starts[row + 1])],
    sides: [rows.lower[row], rows.upper[row]],
    guard,
  }));
}

test('rules that are clauses give a formula of clauses alone', () => {
  const model = new Model();
  const [a, b, c] = model.bools('x', 3);
  model.require(atLeast(1, [a, not(b), c])).require(implies(a, and(b, c)));
  const formula = formulaOf(model);
  expect(formula).toMatchObject({ variableCount: 3, hardCount: 3 });
  expect(formula.structure).toBeUndefined();
});

test('a comparison is one row, divided by the common divisor, and so is the objective', () => {
  const model = new Model();
  const [a, b] = [model.integer('a', 0, 100), model.integer('b', 0, 100)];
  const isOn = model.bool('on');
  model.require(a.times(1.5).plus(b.times(4.5)).atMost(100));
  model.require(implies(isOn, a.plus(b).equals(7)));
  const formula = formulaOf(model.maximize(a.times(0.25).minus(b.times(0.75))));
  expect(rowsOf(formula)).toEqual([
    { values: [1, 3], sides: [-Infinity, 66], guard: ALWAYS },
    { values: [1, 1], sides: [7, 7], guard: 28 },
  ]);
  expect(linearCostOf(formula).costs.filter(Boolean)).toEqual(Float64Array.of(-1, 3));
  expect(formula.objective).toMatchObject({ scale: 25n, decimals: 2 });
});

test('either-or is a clause over two guarded rows, which equal comparisons share', () => {
  const model = new Model();
  const [a, b] = [model.integer('a', 0, 100), model.integer('b', 0, 100)];
  model.require(or(a.plus(3).atMost(b), b.plus(4).atMost(a)));
  model.require(or(b.atLeast(a.plus(3)), a.minus(4).lessThan(b)));
  const formula = formulaOf(model);
  const [first, second, opposite] = rowsOf(formula).map(({ guard }) => guard);
  expect(rowsOf(formula)).toHaveLength(3);
  expect([...clauseAt(formula, 0)].sort()).toEqual([first, second].sort());
  expect([first, second]).toContain(negate(opposite));
});

test('differsFrom and noOverlap reach the formula whole, and a minimised max adds no guard', () => {
  const model = new Model();
  const [a, b] = [model.integer('a', 1, 4), model.integer('b', 0, 3)];
  model.require(a.plus(2).differsFrom(b));
  model.require(noOverlap([a, b].map((start) => ({ start, duration: 2 }))));
  const formula = formulaOf(model.minimize(max([a, b])));
  const [start, other] = [1, 0].map((offset) => ({ column: 2 - 2 * offset, offset }));
  expect(formula.structure.globals).toMatchObject([
    { kind: 'all-different', items: [{ column: 0, offset: 3 }, other] },
    { kind: 'no-overlap', tasks: [{ start, present: ALWAYS }, { start: other }] },
  ]);
  expect(rowsOf(formula).map(({ guard }) => guard)).toEqual([ALWAYS, ALWAYS]);
});

test('decimal times reach a global constraint in one whole unit', () => {
  const model = new Model();
  const tenths = model.integer('tenths', 3, 50);
  const tasks = [
    { start: tenths.times(0.1), duration: 1.5 },
    { start: 2, duration: 1 },
  ];
  expect(formulaOf(model.require(noOverlap(tasks))).structure.globals[0].tasks).toMatchObject([
    { start: { column: 0, offset: 3 }, duration: { column: -1, offset: 15 } },
    { start: { column: -1, offset: 20 }, duration: { column: -1, offset: 10 } },
  ]);
});

test('one long rule is compiled in slices', () => {
  const model = new Model();
  const x = model.bools('x', 20_000);
  model.require(and(x.map((one, i) => or(one, x[(7 * i + 1) % x.length]))));
  const slices = [...compiling(model)];
  expect(slices.length).toBeGreaterThan(10);
  expect(Math.max(...slices)).toBeLessThan(2 * SLICE);
});

test('shared parts are compiled once, however often they are used', async () => {
  const model = new Model();
  const [a, b] = model.bools('x', 2);
  let [rule, total] = [or(a, b), sum([a, b, a, b, a])];
  for (let depth = 0; depth < 200; depth++) {
    rule = or(and(rule, a), and(rule, b));
    total = sum([
      [3, total],
      [-2, total],
      [0, a],
      [0, b],
      [0, a],
    ]);
  }
  expect(formulaOf(model.require(rule).minimize(total)).clauseCount).toBeLessThan(2000);
  expect(await model.solve()).toMatchObject({ status: 'optimal', objective: 2 });
});
