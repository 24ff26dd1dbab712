import { encodeFormula } from '@pincer/constraints';
import { completeTaskNow, costOf, decimalToNumber, literalOf, objectiveAt } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { describe, expect, test } from 'vitest';
import {
  abs,
  allDifferent,
  circuit,
  cumulative,
  element,
  Model,
  max,
  min,
  noOverlap,
  sum,
} from '../dist/index.js';
import { compile } from '../dist/model/compile/compile.js';
import { guessFrom } from '../dist/model/search/start.js';
import { CONSTRUCTS, randomConstruct } from './random-construct.js';

function solutionWith(question, values) {
  const hints = Object.entries(values).flatMap(([name, value]) => {
    const variable = question.variables.get(name);
    if (typeof value === 'boolean') return value ? [variable] : [];
    return variable.options ? variable.is(value) : variable.equals(value);
  });
  return guessFrom(question, hints);
}

describe.each(Object.keys(CONSTRUCTS))('%s', (kind) => {
  test('its formula and its clauses allow just the right values', () => {
    const verdicts = new Set();
    for (let seed = 0; seed < 32; seed++) {
      const { model, rule, cost, everyValue } = randomConstruct(kind, seed);
      const question = model.minimize(cost.built).question();
      const request = { required: [rule.built], level: question.levels[0] };
      const { formula, assignmentOf } = completeTaskNow(compile(question, request));
      const clauses = completeTaskNow(encodeFormula(formula))?.formula ?? formula;
      const solver = new SatSolver(clauses.variableCount);
      completeTaskNow(solver.addHardClauses(clauses));
      const stride = everyValue.length > 300 ? 7 : 1;
      const wrong = everyValue.filter((values, i) => {
        if (i % stride !== 0) return false;
        const solution = solutionWith(question, values);
        const fixed = Array.from(solution.bits, (value, bit) => literalOf(bit, value === 0));
        const isAllowed =
          !clauses.contradictory && completeTaskNow(solver.solve(fixed)) === 'satisfiable';
        const paid = costOf(formula, assignmentOf(solution));
        const worth =
          paid === undefined ? paid : decimalToNumber(objectiveAt(formula.objective, paid));
        const holds = rule.at(values);
        verdicts.add(holds);
        const isRight = worth === (holds ? cost.at(values) : undefined);
        return !isRight || isAllowed !== holds || solution.holds(rule.built) !== holds;
      });
      expect(wrong[0], `seed ${seed}`).toBeUndefined();
    }
    expect(verdicts.size).toBe(2);
  });

  test('required or preferred, it has the optimum that enumeration finds', async () => {
    for (let seed = 100; seed < 116; seed++) {
      const { model, rule, cost, everyValue } = randomConstruct(kind, seed);
      const weight = seed < 108 ? Infinity : 2.5;
      if (weight === Infinity) model.require(rule.built, { label: 'rule' });
      else model.prefer(rule.built, { weight, label: 'rule' });
      const worth = (values) => cost.at(values) + (rule.at(values) ? 0 : weight);
      const best = Math.min(...everyValue.map(worth));
      const answer = await model.minimize(cost.built).solve();
      if (best === Infinity) {
        expect(answer.conflict, `seed ${seed}`).toEqual({ labels: ['rule'], isMinimal: true });
        continue;
      }
      const found = [answer.status, answer.objective, worth(answer.values), answer.broken];
      const broken = rule.at(answer.values) ? [] : ['rule'];
      expect(found, `seed ${seed}`).toEqual(['optimal', best + 0, best, broken]);
    }
  });
});

test('an answer gives the value of what was made after solving', async () => {
  const model = new Model();
  const [a, b] = [model.integer('a', -9, 9), model.integer('b', 0, 2)];
  const size = model.choice('size', [0.5, 4]);
  const answer = await model.require(a.equals(-7)).maximize(b.plus(size)).solve();
  const tasks = [
    { start: a, duration: 10, demand: size },
    { start: b, duration: 1, demand: 1 },
  ];
  const amounts = [abs(a), max([a, b]), min([a, size]), element(b, [1, 2, a]), a.times(size.is(4))];
  const rules = [noOverlap(tasks), cumulative(5, tasks), allDifferent([a, b, 2])];
  expect(answer.value([amounts, rules])).toEqual([
    [7, 2, -7, -7, -7],
    [false, true, false],
  ]);
});

test('misuse of a construct is a typed error at the call', () => {
  const model = new Model();
  const [n, wide] = [model.integer('n', -1, 3), model.integer('wide', 0, 2 ** 52)];
  const colour = model.choice('colour', ['red', 'blue']);
  const other = new Model();
  const [stranger, foreign] = [other.integer('n', 0, 3), other.choice('colour', ['green'])];
  const misuses = [
    [() => max([]), /one or more/],
    [() => min(n), /takes a list/],
    [() => max([n, stranger]), /another model/],
    [() => max([wide, 1]), /2\^50/],
    [() => abs('n'), /Expected a number/],
    [() => element(n, [1, 2, 3, 4]), /from 0 to 3/],
    [() => element(n.plus(1), [1, 2, 3, 4]), /from 0 to 3/],
    [() => element(0.5, [1, 2]), /whole/],
    [() => n.times(n), /number or a condition/],
    [() => sum([[n, colour.is('red')]]), /times/],
    [() => sum([colour]), /option "red"/],
    [() => colour.equals('red'), /use is/],
    [() => colour.differsFrom(foreign), /another model/],
    [() => allDifferent([colour, foreign]), /another model/],
    [() => allDifferent([colour, n]), /no amount/],
    [() => noOverlap([{ start: n, length: 1 }]), /duration of task 0 in noOverlap is missing/],
    [() => noOverlap([null]), /start of task 0/],
    [() => noOverlap([{ start: 0, duration: n }]), /may be negative/],
    [() => noOverlap([{ start: 0, duration: 1, present: 1 }]), /Expected a condition/],
    [() => noOverlap([{ start: wide, duration: 1 }]), /2\^50/],
    [() => cumulative(2, [{ start: n, duration: 1 }]), /demand of task 0/],
    [() => cumulative(-1, []), /capacity/],
    [() => cumulative([], 1), /takes a list/],
    [() => circuit([{ from: 1, used: true }]), /Arc 0/],
    [() => circuit([{ from: 1, to: 2, used: n }]), /Expected a condition/],
  ];
  for (const [misuse, message] of misuses) {
    expect(misuse).toThrow(
      expect.objectContaining({ code: 'usage', message: expect.stringMatching(message) }),
    );
  }
});
