import {
  clauseAt,
  completeTask,
  costOf,
  createRandom,
  definePlugin,
  FormulaBuilder,
  formulaOf,
  isNegated,
  literalOf,
  runPipeline,
  satisfyingValue,
  variableOf,
} from '@pincer/core';
import { conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { conditional, greedy, sample } from '../src/index.js';
import { Expectation } from '../src/probabilities/expectation.js';
import { GreedyFixer } from '../src/probabilities/greedy-fixer.js';

for (const plugin of [sample, conditional, greedy]) {
  for (const { name, run } of conformance(plugin)) test(name, run);
}

function round(formula, probabilities, rounder) {
  const given = definePlugin({
    name: 'given',
    contract: 'relaxation',
    summary: 'Hands over fixed probabilities.',
    gives: 'probabilities',
    create: () => ({
      *relax() {
        yield 1;
        return { kind: 'probabilities', probabilities: Float64Array.from(probabilities) };
      },
    }),
  });
  return runPipeline(formula, `given | ${rounder}`, {
    plugins: [given, sample, conditional, greedy],
  });
}

function drawProbabilities(count, seed) {
  const random = createRandom(seed);
  return Float64Array.from(
    { length: count },
    () => [0, 1, 0.5, 1e-200][random.below(9)] ?? random.float(),
  );
}

function expectedCost(formula, probabilities) {
  let total = Number(formula.constant);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    let cost = Math.min(formula.weights[clause], 2 * Number(formula.softWeight) + 1);
    for (const literal of clauseAt(formula, clause)) {
      const chance = probabilities[variableOf(literal)];
      cost *= isNegated(literal) ? chance : 1 - chance;
    }
    total += cost;
  }
  return total;
}

const costWith = (formula, probabilities, variable, value) =>
  expectedCost(formula, probabilities.with(variable, value));

/** Follows the fast greedy, and compares each of its choices with every other. */
async function expectGreedyChoices(formula, start) {
  const expectation = await completeTask(Expectation.of(formula, start));
  const fixer = await completeTask(GreedyFixer.of(expectation));
  const probabilities = start.slice();
  const free = new Set(probabilities.keys());
  const rounding = 1e-11 * Number(formula.softWeight + 1n) * (1 + formula.hardCount);
  while (free.size > 0) {
    const costs = [...free].flatMap((v) =>
      [0, 1].map((x) => costWith(formula, probabilities, v, x)),
    );
    const literal = fixer.fixNext();
    expect(free.delete(variableOf(literal))).toBe(true);
    probabilities[variableOf(literal)] = satisfyingValue(literal);
    expect(expectedCost(formula, probabilities)).toBeLessThanOrEqual(Math.min(...costs) + rounding);
  }
}

test.each(['conditional', 'greedy'])('%s is never worse than the expectation', async (rounder) => {
  for (let seed = 0; seed < 250; seed++) {
    const formula = randomFormula(seed, { hard: 0, longest: 2 + (seed % 6) });
    const probabilities = drawProbabilities(formula.variableCount, seed);
    const { objective } = await round(formula, probabilities, rounder);
    expect(objective).toBeLessThanOrEqual(
      expectedCost(formula, probabilities) * (1 + 1e-12) + 1e-9,
    );
  }
});

test('conditional takes the better value of each variable in turn', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const formula = randomFormula(seed, { hard: 0, weights: 'small' });
    const probabilities = drawProbabilities(formula.variableCount, seed);
    const { assignment } = await round(formula, probabilities, 'conditional');
    assignment.forEach((value, variable) => {
      const other = costWith(formula, probabilities, variable, 1 - value);
      probabilities[variable] = value;
      expect(expectedCost(formula, probabilities)).toBeLessThanOrEqual(other + 1e-9);
    });
  }
});

test('each choice of greedy is the best that a naive search finds', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const formula = randomFormula(seed, { variables: 1 + (seed % 20), longest: 2 + (seed % 7) });
    await expectGreedyChoices(formula, drawProbabilities(formula.variableCount, seed));
  }
});

/** One clause of every variable, against a unit clause for each. */
function longClause(length, weight, unitWeight) {
  const builder = new FormulaBuilder();
  const literals = Array.from({ length }, (_, variable) => literalOf(variable));
  for (let v = 0; v < length; v++) builder.addSoft([literalOf(v, true)], unitWeight(v));
  return builder.addSoft(literals, weight).build();
}

test('that holds as a long clause runs out of literals', async () => {
  const formula = longClause(135, 5000, (variable) => 1 + variable);
  await expectGreedyChoices(formula, new Float64Array(135).fill(0.5));
});

test.each(['conditional', 'greedy'])(
  '%s keeps an enormous clause, in near-linear work',
  async (rounder) => {
    const length = 30_000;
    for (const chance of [0.5, 1 / length, 0]) {
      const formula = longClause(length, 1000, () => 1);
      const { objective, work } = await round(formula, Array(length).fill(chance), rounder);
      expect(objective).toBe(1);
      expect(work).toBeLessThan(200 * length);
    }
  },
);

test('greedy stays near-linear while a long clause is likely to be false', async () => {
  const workFor = async (length) => {
    const formula = longClause(length, 1, () => 1000);
    const { objective, work } = await round(formula, Array(length).fill(1 / length), 'greedy');
    expect(objective).toBe(1);
    return work;
  };
  // Telling every variable of every change would take 16 times the work.
  expect(await workFor(8000)).toBeLessThan(7 * (await workFor(2000)));
});

test.each(['sample', 'conditional', 'greedy'])('%s puts hard clauses first', async (rounder) => {
  const soft = [1, 2, 3].map((variable) => [10 * variable, [variable]]);
  const formula = formulaOf({ hard: [[-1, -2], [-3]], soft });
  const { assignment } = await round(formula, [0.5, 0.5, 0.5], rounder);
  expect(costOf(formula, assignment)).toBeLessThanOrEqual(50n);
});

test('sample draws each variable with its probability', async () => {
  const formula = formulaOf({ variableCount: 4000, soft: [[1, [1]]] });
  const probabilities = Array.from({ length: 4000 }, (_, i) => (i < 2000 ? 0.1 : 1));
  const { assignment } = await round(formula, probabilities, 'sample(trials=1)');
  const trueCount = (values) => values.reduce((sum, value) => sum + value, 0);
  expect(Math.abs(trueCount(assignment.subarray(0, 2000)) - 200)).toBeLessThan(50);
  expect(trueCount(assignment.subarray(2000))).toBe(2000);
});

test('a rounder at its own limit still gives an assignment', async () => {
  const formula = formulaOf({ soft: [[1, [1, 2]]] });
  const { assignment } = await round(formula, [0.2, 0.9], 'greedy(work=0)');
  expect([...assignment]).toEqual([0, 1]);
});

test('a probability out of range is named', async () => {
  const { stages } = await round(formulaOf({ soft: [[1, [1, 2]]] }), [0.5, Number.NaN], 'greedy');
  expect(stages[1].message).toBe('The probability of variable 2 is NaN, not 0 to 1.');
});
