import { expect, test } from 'vitest';
import { explain } from '../src/wording.js';

const CUT = {
  kind: 'maxcut',
  sense: 'maximize',
  readAs: { layout: 'Gset', size: { vertices: 40, edges: 1 } },
  status: 'feasible',
  objective: '999999',
  bound: '1000000',
  gap: 1e-6,
  stoppedBy: 'time',
};
const NO_FIGURES = { objective: null, gap: null };
const wordsOf = (change) => {
  const { headline, rows } = explain({ ...CUT, ...change });
  return [headline, ...rows.map(([, sentence]) => sentence)].join('\n');
};

test('a run says what was read, what is counted, what is proved and why it ended', () => {
  expect(wordsOf({}).split('\n')).toEqual([
    'The best cut found is 999999',
    'A graph to cut in two, with 40 vertices and 1 edge. Its layout is Gset.',
    'The cut is the total weight of the edges that join the two sides. Higher is better.',
    "No solution's cut is above 1000000. That leaves a gap of 0.0001%, so a better one may exist.",
    'The time limit was reached.',
  ]);
});

test.each([
  [{ stoppedBy: null }, /^The best cut so far/],
  [{ stoppedBy: 'proof' }, /only for rounded weights/],
  [{ bound: null, gap: null }, /Only that this solution keeps the rules/],
  [{ status: 'unknown', ...NO_FIGURES }, /^No solution was found.*may be no solution/s],
  [{ status: 'infeasible', ...NO_FIGURES, bound: null }, /^There is no solution/],
  [{ kind: 'hamiltonian', status: 'optimal' }, /^A Hamiltonian cycle exists/],
  [{ kind: 'hamiltonian', status: 'infeasible' }, /^There is no Hamiltonian cycle/],
  [{ kind: 'hamiltonian', status: 'unknown' }, /^No cycle was found/],
  [{ kind: 'constructor' }, /^The best objective found/],
  [{ kind: null, readAs: null }, /^The problem was not read\nThe time limit/],
  [{ status: 'optimal', readAs: { size: { edges: 0 } } }, /^There is nothing to solve/],
])('%j claims no optimum, and shows no missing figure', (change, expected) => {
  expect(wordsOf(change)).toMatch(expected);
  expect(wordsOf(change)).not.toMatch(/optimal|best possible|null|undefined/);
});
