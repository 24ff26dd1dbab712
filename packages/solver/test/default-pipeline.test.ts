import { checkPipeline, formulaOf } from '@pincer/core';
import { generate, hamiltonianCycle } from '@pincer/problems';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { defaultPipeline, plugins, solve } from '../dist/index.js';

const ksat = (options) => generate('ksat', options).problem.formula;
const ring = (size) => Array.from({ length: size }, (_, i) => [i + 1, ((i + 1) % size) + 1]);
const independentSet = (size) =>
  formulaOf({
    hard: ring(size).map((edge) => edge.map((vertex) => -vertex)),
    soft: ring(size).map(([vertex]) => [1, [vertex]]),
  });

test.each([
  ['a cycle', hamiltonianCycle(ring(9)).formula, /^subtour-cuts/],
  ['hard clauses alone', ksat({ variables: 50, clauses: 200, hard: 200 }), /probsat/],
  ['a small cut', generate('graph', { vertices: 60 }).problem.formula, /annealing.*branch-and/],
  ['large MAX-2-SAT', ksat({ k: 2, variables: 900, clauses: 5000 }), /^annealing\(share.*sdp/],
  ['dense MAX-3-SAT', ksat({ variables: 60, clauses: 600 }), /^weighting[^|]*\| \(branch-and/],
  ['a packing', independentSet(501), /simplify.*mip/],
  ['a partial formula', ksat({ variables: 900, clauses: 4000, hard: 2000 }), /simplify(?!.*mip)/],
])('%s gets a valid pipeline that suits it', (_, formula, expected) => {
  expect(defaultPipeline(formula)).toMatch(expected);
  checkPipeline(defaultPipeline(formula), plugins);
});

test('the default pipeline agrees with brute force', async () => {
  for (let seed = 0; seed < 500; seed++) {
    // Every tenth is too large for the short cut that tiny formulas take.
    const formula = randomFormula(seed, seed % 10 === 0 ? { variables: 12, soft: 300 } : {});
    const { status, solution, stages } = await solve(formula);
    const optimum = bruteForce(formula);
    expect([status, solution?.cost], `seed ${seed}`).toEqual([
      optimum ? 'optimal' : 'infeasible',
      optimum?.cost,
    ]);
    expect(
      stages.filter(({ message }) => message),
      `seed ${seed}`,
    ).toEqual([]);
  }
});

test('provers that share no code agree on formulas too large for brute force', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const formula = randomFormula(seed, { variables: 40, hard: 60, soft: 130, longest: 3 });
    const outcomes = new Set();
    for (const pipeline of ['simplify | core-guided', 'branch-and-bound(alone=true)', undefined]) {
      const { status, exact } = await solve(formula, { pipeline });
      outcomes.add(`${status} ${exact.objective}`);
    }
    expect([...outcomes], `seed ${seed}`).toEqual([expect.stringMatching(/^(optimal|infeasible)/)]);
  }
});

test('a work limit gives the same run twice, whatever the threads', async () => {
  const formula = ksat({ variables: 400, clauses: 2600, hard: 800, maxWeight: 9 });
  const run = async (threads) => {
    const { assignment, bound, work } = await solve(formula, { workLimit: 2e7, seed: 3, threads });
    return { assignment, bound, work };
  };
  expect(await run(2)).toEqual(await run(1));
});
