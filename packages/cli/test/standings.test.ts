import { expect, test } from 'vitest';
import { judge } from '../src/bench/judge.js';
import { standingsOf } from '../src/bench/summary.js';

const BASE = { file: 'a', seed: 1, timeLimit: 10, sense: 'minimize', seconds: 1 };
const found = (objective, more = {}) => ({
  ...BASE,
  status: 'feasible',
  objective,
  bound: null,
  ...more,
});
const proved = (objective, more = {}) =>
  found(objective, { status: 'optimal', bound: objective, ...more });
const nothing = (more = {}) => found(null, { status: 'unknown', ...more });
const optimum = (objective) => ({ reference: { kind: 'optimum', objective } });

test("the score is the Evaluation's, and PAR-2 doubles the limit", () => {
  const {
    proved: count,
    par2,
    score,
    gap,
  } = standingsOf('', [
    ...judge(optimum('4'), [found('9')]),
    ...judge(optimum('0'), [proved('0', { file: 'b', seconds: 2 })]),
    ...judge(optimum('1'), [nothing({ file: 'c' })]),
  ]);
  expect([count.median, par2.median]).toEqual([1, (20 + 2 + 20) / 3]);
  expect(score.median).toBeCloseTo((5 / 10 + 1 + 0) / 3, 12);
  expect(gap.median).toBeCloseTo((5 / 9 + 0) / 2, 12);
});

test('seeds give a median and a range, against the best that any run found', () => {
  const cuts = ['100', '90', '99', '95'].map((cut, seed) =>
    found(cut, { seed, sense: 'maximize' }),
  );
  const { gap } = standingsOf('', judge({}, cuts));
  expect(gap).toEqual({ median: expect.closeTo(0.03, 12), min: 0, max: 0.1 });
});

test.each([
  [optimum('9007199254740992'), proved('9007199254740993'), /calls/],
  [optimum('0.30'), found('0.29'), /beats the reference optimum/],
  [optimum('10'), found('8', { sense: 'maximize', bound: '9' }), /claims the bound 9/],
  [{ reference: { kind: 'infeasible' } }, found('0'), /there is none/],
  [{ reference: { kind: 'feasible' } }, nothing({ status: 'infeasible' }), /one is known/],
])('a contradiction is flagged and earns nothing (%#)', (instance, run, flag) => {
  const judged = judge(instance, [run]);
  expect(judged[0].flag).toMatch(flag);
  expect(standingsOf('', judged)).toMatchObject({
    flagged: 1,
    proved: { max: 0 },
    score: { max: 0 },
  });
});

test.each([
  [optimum('0.30'), proved('0.3')],
  [{ reference: { kind: 'best-known', objective: '-5' } }, proved('-6')],
  [{ reference: { kind: 'infeasible' } }, nothing({ status: 'infeasible' })],
])('a sound proof counts (%#)', (instance, run) => {
  expect(standingsOf('', judge(instance, [run]))).toMatchObject({ flagged: 0, proved: { min: 1 } });
});
