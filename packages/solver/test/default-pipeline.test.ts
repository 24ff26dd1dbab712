import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { solve } from '../dist/index.js';
import { family, packing } from './families.js';

const ksat = (options) => family('ksat', options)(1);

test.each([
  ['a cycle', family('hamiltonian', { vertices: 300 })(1), 3e6],
  ['hard clauses alone', ksat({ variables: 2000, clauses: 7800, hard: 7800 }), 4e7],
  ['a small cut', family('graph', { vertices: 50 })(1), 2e7],
  ['dense MAX-3-SAT', ksat({ variables: 40, clauses: 400 }), 1.5e7],
  ['a packing', packing(400, 800)(1), 6e7],
  ['a partial formula', ksat({ variables: 70, clauses: 350, hard: 200, maxWeight: 9 }), 4e7],
  ['blocks', family('block', { blocks: 10, variables: 20, clauses: 150, shared: 3 })(1), 3e8],
])('the default pipeline proves %s within a work limit', async (_, problem, workLimit) => {
  const { status, stages } = await solve(problem, { workLimit });
  expect(status).toBe('optimal');
  expect(stages.filter(({ message }) => message)).toEqual([]);
});

test.each([
  ['MAX-2-SAT', ksat({ k: 2, variables: 900, clauses: 5000 }), 0.25],
  ['cut', family('graph', { vertices: 1000 })(1), 0.08],
])('the default pipeline leaves a small gap on a large %s', async (_, problem, widest) => {
  const { gap } = await solve(problem, { workLimit: 3e7 });
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(widest);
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
