import { createRandom, FormulaBuilder, formulaOf, literalOf } from '@pincer/core';
import { lpHighs } from '@pincer/lp-highs';
import { lpJs } from '@pincer/lp-js';
import { randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { chancesOf, expectedWeight, relax, sum } from './linear-support.js';

const BETAS = {
  yannakakis: [0, 3 / 4, 3 / 4, 3 / 4, 49 / 64],
  'yannakakis-refined': [0, 3 / 4, 3 / 4, 31 / 40, 101 / 128, 1037 / 1280],
};
const ROUNDS = 400;

/** Unit clauses, and heavier clauses that mostly oppose them, so that the later stages have work. */
function opposedFormula(seed) {
  const random = createRandom(seed);
  const variables = 3 + random.below(5);
  const units = 1 + random.below(variables);
  const builder = new FormulaBuilder(variables);
  for (let v = 0; v < units; v++) builder.addSoft([literalOf(v)], 1 + random.below(6));
  const drawLiteral = () => {
    const variable = random.below(variables);
    return literalOf(variable, random.below(10) < (variable < units ? 9 : 5));
  };
  for (let left = 1 + random.below(12); left > 0; left--) {
    const clause = Array.from({ length: 2 + random.below(5) }, drawLiteral);
    builder.addSoft(clause, [1, 2, 7, 100, 10_000][random.below(5)]);
  }
  return builder.build();
}

/** Each text lists clauses as "weight: literals". They need stages 2, 3 and 4. */
const NEEDING_LATER_STAGES = [
  '2: -1; 2: 2; 2: -3; 300: 1 -2 3',
  '2: 1; 2: -2; 90: -1 2 3; 90: -1 2 -3',
  '2: -1; 2: 2; 3: 1 -2 3; 3: 1 -2 -4; 500: 1 -3 4',
].map((text) => {
  const clauses = text.split('; ').map((clause) => clause.split(/:? /).map(Number));
  return formulaOf({ soft: clauses.map(([weight, ...literals]) => [weight, literals]) });
});

describe.each(Object.keys(BETAS))('%s', (name) => {
  const beta = (k) => BETAS[name][k] ?? 1 - 0.75 ** k;

  async function expectGuarantee(formula, engine, label) {
    const { p, complete } = await relax(formula, name, [engine]);
    if (formula.clauseCount === 0) return;
    expect(complete, label).toBe(1);
    let most = 0;
    for (let bits = 0; bits < 2 ** formula.variableCount; bits++) {
      const assignment = p.map((_, variable) => (bits >> variable) & 1);
      const satisfied = chancesOf(formula, assignment).filter(({ chances }) => chances.includes(1));
      most = Math.max(most, sum(satisfied.map((c) => beta(c.chances.length) * c.weight)));
    }
    expect(expectedWeight(formula, p), label).toBeGreaterThanOrEqual(most * (1 - 1e-7));
  }

  test('meets its ratios against every assignment', async () => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const weights = seed % 8 === 0 ? 'mixed' : 'small';
      const traits = { variables: 6, hard: 0, longest: 2 + (seed % 5), weights };
      const formula = seed % 4 === 0 ? randomFormula(seed, traits) : opposedFormula(seed);
      await expectGuarantee(formula, seed % 3 === 0 ? lpJs : lpHighs, `seed ${seed}`);
    }
  });

  test('meets them on formulas that need the later stages', async () => {
    for (const formula of NEEDING_LATER_STAGES) await expectGuarantee(formula, lpHighs);
  });

  test("proves the LP's bound on clauses of at most two literals", async () => {
    for (let seed = 0; seed < 30; seed++) {
      const traits = { variables: 60, hard: 0, soft: 200, longest: 2, weights: 'small' };
      const formula = randomFormula(seed, traits);
      expect((await relax(formula, name)).bound).toBeCloseTo((await relax(formula, 'lp')).bound, 6);
    }
  });

  test('sends flow down a chain of 100,000 implications', async () => {
    const soft = Array.from({ length: 100_000 }, (_, i) => [5, [-(i + 1), i + 2]]);
    soft.push([3, [1]], [4, [-100_001]]);
    expect((await relax(formulaOf({ soft }), name)).lowerBound).toBe(3n);
  });
});
