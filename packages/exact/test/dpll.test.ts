import { createRandom, formulaOf, runPipeline } from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { dpll } from '../src/dpll/plugin.js';
import { plugins } from '../src/index.js';

for (const { name, run } of conformance(dpll, { formulas: 60 })) test(name, run);

async function isSatisfiable(formula, pipeline = 'dpll') {
  const { status, solution, stages } = await runPipeline(formula, pipeline, { plugins });
  expect(stages.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
  expect(status === 'infeasible').toBe(solution === undefined);
  return solution !== undefined;
}

test('it decides small formulas of any clause length as brute force does', async () => {
  const answers = new Set();
  for (let seed = 0; seed < 1500; seed++) {
    const traits = { variables: 10, hard: 10 + (seed % 60), longest: 2 + (seed % 6) };
    const formula = randomFormula(seed, { ...traits, soft: seed % 3 });
    const expected = bruteForce(formula) !== undefined;
    expect(await isSatisfiable(formula), `seed ${seed}`).toBe(expected);
    answers.add(expected);
  }
  expect(answers.size).toBe(2);
});

test.each([
  [3, 80, 341],
  [4, 35, 347],
  [5, 24, 507],
])('at the threshold of random %i-SAT it agrees with CDCL', async (length, variables, count) => {
  const answers = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const random = createRandom(seed);
    const draw = () => (1 + random.below(variables)) * (random.below(2) === 0 ? 1 : -1);
    const hard = Array.from({ length: count + seed }, () => Array.from({ length }, draw));
    const formula = formulaOf({ hard });
    const expected = await isSatisfiable(formula, 'core-guided');
    expect(await isSatisfiable(formula), `seed ${seed}`).toBe(expected);
    answers.add(expected);
  }
  expect(answers.size).toBe(2);
});
