import { createRandom, exactWeight, formulaOf, isSatisfied } from '@pincer/core';
import { randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { ScoredState } from '../src/clauses/scored-state.js';
import { hardWeightAt } from '../src/clauses/weight-tiers.js';

function falseClauses(formula, values) {
  return [...formula.weights.keys()].filter((clause) => !isSatisfied(formula, clause, values));
}

test('scores, false clauses and cost equal a recount after any flips and new penalties', () => {
  for (let seed = 0; seed < 200; seed++) {
    const formula = randomFormula(seed, { soft: 25, variables: 8 });
    const random = createRandom(seed);
    const state = new ScoredState(formula);
    state.penalties.fill(50);
    for (const _ of state.load(new Uint8Array(8)));
    for (let step = 0; step < 60; step++) {
      state.flip(random.below(8));
      state.addPenalty(random.below(formula.clauseCount), random.below(9) - 4);
    }
    const { values, falsified } = state;
    const penaltyOf = (assignment) =>
      falseClauses(formula, assignment).reduce((sum, clause) => sum + state.penalties[clause], 0);
    const scores = [...values].map((x, v) => penaltyOf(values) - penaltyOf(values.with(v, 1 - x)));
    expect([...state.scores].map((score) => score + 0)).toEqual(scores);
    const best = state.bestImproving(8, random.float(), Infinity);
    expect(scores[best] ?? 0).toBe(Math.max(0, ...scores));

    const [hard, soft] = [falsified.hard, falsified.soft].map(({ items, size }) => [
      ...items.slice(0, size).sort(),
    ]);
    expect([...hard, ...soft]).toEqual(falseClauses(formula, values));
    expect(BigInt(falsified.heavyCost) + BigInt(falsified.lightCost)).toBe(
      soft.reduce((sum, clause) => sum + exactWeight(formula, clause), 0n),
    );
  }
});

test('soft clauses count as hard only beyond a gap in the weights, and above the cost', () => {
  const formula = formulaOf({ soft: [1, 2, 3, 50, 70, 1000].map((weight) => [weight, [1]]) });
  const costs = [1, 49, 50, 999, 1000, Infinity];
  const expected = [50, 50, 1000, 1000, Infinity, Infinity];
  expect(costs.map((cost) => hardWeightAt(formula, cost))).toEqual(expected);
});
