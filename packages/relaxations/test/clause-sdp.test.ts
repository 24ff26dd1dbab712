import {
  clauseAt,
  createRandom,
  formulaOf,
  isNegated,
  Meter,
  runPipeline,
  softCostOf,
  variableOf,
} from '@pincer/core';
import { ising, maxCut } from '@pincer/problems';
import { hyperplane } from '@pincer/rounding';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { plugins as relaxations } from '../dist/index.js';
import { pricedFormula } from '../dist/semidefinite/clause-values/priced-formula.js';
import { sum } from './linear-support.js';

const plugins = [...relaxations, hyperplane];

async function run(problem, pipeline, workLimit) {
  const result = await runPipeline(problem, pipeline, { plugins, workLimit });
  for (const { message } of result.stages) expect(message).toBeUndefined();
  return { ...result, ...result.stages.at(-1)?.metrics };
}

const crowded = (seed) =>
  randomFormula(seed, { variables: 8, hard: 0, soft: 60, longest: 4, weights: 'small' });

for (const plugin of plugins.filter(({ name }) => ['clause-sdp', 'projection'].includes(name))) {
  for (const check of conformance(plugin, { formulas: 15 })) test(check.name, check.run);
}

test.each([0, 3, 500])('the bound never passes the optimum after %i steps', async (steps) => {
  for (let seed = 0; seed < 50; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula);
    const { lowerBound, relaxation = 0 } = await run(formula, `clause-sdp(steps=${steps})`);
    if (!optimum) continue;
    expect(lowerBound).toBeLessThanOrEqual(optimum.cost);
    expect(relaxation).toBeLessThanOrEqual(Number(optimum.cost));
  }
});

test('the bound holds with negative and decimal weights', async () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = createRandom(seed);
    const weight = () => (random.below(400) - 200) / 100;
    const terms = Array.from({ length: 20 }, () => [random.below(8), random.below(8), weight()]);
    const problem = seed % 2 ? maxCut(terms) : ising(terms);
    const { lowerBound } = await run(problem, 'clause-sdp');
    expect(lowerBound).toBeLessThanOrEqual(bruteForce(problem.formula).cost);
  }
});

test('any multipliers at all price no assignment above its cost', () => {
  for (let seed = 0; seed < 30; seed++) {
    const formula = crowded(seed);
    const random = createRandom(seed);
    const multipliers = new Float64Array(2 * formula.clauseCount).map(() => 2 * random.float());
    const task = pricedFormula(formula, multipliers, new Meter());
    let step = task.next();
    while (!step.done) step = task.next();
    const { priced, offset, scale } = step.value;
    for (let bits = 0; bits < 256; bits += 3) {
      const assignment = Uint8Array.from({ length: 8 }, (_, i) => (bits >> i) & 1);
      const cost = Number(softCostOf(formula, assignment) - formula.constant);
      expect((Number(softCostOf(priced, assignment)) - offset) / scale).toBeLessThanOrEqual(cost);
    }
  }
});

/** The clause's value as the paper writes it, with a term for each pair of literals. */
function clauseValue(clause, { rank, vectors }) {
  const truth = vectors.length - rank;
  const vectorOf = (literal) =>
    vectors
      .subarray(variableOf(literal) * rank, (variableOf(literal) + 1) * rank)
      .map((x) => (isNegated(literal) ? -x : x));
  const dot = (a, b) => sum(a.map((x, k) => x * b[k]));
  const members = [...clause].map(vectorOf);
  const heights = members.map((member) => dot(member, vectors.subarray(truth)));
  const pairs = members.flatMap((a, i) =>
    members.slice(0, i).map((b, j) => (3 + heights[i] + heights[j] - dot(a, b)) / 4),
  );
  const byPairs = pairs.length ? sum(pairs) / (members.length - 1) : 1;
  return Math.min(1, sum(heights.map((height) => (1 + height) / 2)), byPairs);
}

test("the vectors solve the paper's program, and its mix of three roundings gives 0.7584", async () => {
  for (let seed = 0; seed < 10; seed++) {
    const formula = crowded(seed);
    const gain = (cost) => Number(formula.softWeight + formula.constant) - cost;
    const { relaxed, relaxation } = await run(formula, 'clause-sdp');
    const value = sum(
      formula.weights.map((w, c) => w * clauseValue(clauseAt(formula, c), relaxed)),
    );
    expect(value / gain(relaxation)).toBeGreaterThan(0.9997);
    expect(value / gain(relaxation)).toBeLessThan(1.000001);
    const johnson = (await run(formula, 'johnson')).expected;
    const projected = (await run(formula, 'clause-sdp | projection')).expected;
    const cut = gain((await run(formula, 'clause-sdp | hyperplane')).mean);
    expect(0.467 * (johnson + projected) + 0.066 * cut).toBeGreaterThan(0.7584 * gain(relaxation));
  }
});

test('projection gives a forced variable 1 or 0, from any vectors or its own', async () => {
  const formula = formulaOf({
    soft: [
      [1, [1]],
      [1, [-2]],
      [3, [-1, 2]],
      [9, [1]],
      [9, [-2]],
    ],
  });
  for (const pipeline of ['sdp | projection', 'projection']) {
    const [first, second] = (await run(formula, pipeline)).relaxed.probabilities;
    expect(first).toBeCloseTo(1, 2);
    expect(second).toBeCloseTo(0, 2);
  }
});

test('at a limit it still hands over vectors', async () => {
  const formula = randomFormula(1, { variables: 300, hard: 0, soft: 3000, weights: 'small' });
  const { solution, stages } = await run(formula, 'clause-sdp | hyperplane(trials=1)', 3e6);
  expect(stages[0].outcome).toBe('finished');
  expect(solution).toBeDefined();
});
