import { ALWAYS, createRandom, FormulaBuilder, runPipeline } from '@pincer/core';
import { bruteForce, randomModel } from '@pincer/testkit';
import { describe, expect, it } from 'vitest';
import { plugins } from '../src/index.js';

const range = (count) => [...Array(count).keys()];
const search = (formula, workLimit, options = {}) =>
  runPipeline(formula, 'feasibility-jump', { plugins, workLimit, seed: 1, ...options });

function addChoice(builder, count) {
  const columns = range(count).map(() => builder.addVariable());
  builder.addRow({ columns, values: columns.map(() => 1), lower: 1, upper: 1 });
  return columns;
}

/** Choices, and rows with slacks of every sign, range and price. */
function slackModel(seed) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder();
  const shared = [...addChoice(builder, 3), ...addChoice(builder, 2), builder.addInteger(3)];
  for (const column of shared) builder.addCost(column, random.below(7) - 3);
  for (let row = 0; row < 2; row++) {
    const named = range(1 + random.below(3)).map(() => shared[random.below(shared.length)]);
    const slacks = range(1 + random.below(2)).map(() => builder.addInteger(1 + random.below(2)));
    for (const slack of slacks) builder.addCost(slack, random.below(9) - 4);
    const columns = [...named, ...slacks];
    const values = columns.map(() => [-3, -1, -1, 1, 1, 2][random.below(6)]);
    const side = random.below(4) - 1;
    const sides = [{ lower: side }, { upper: side }, { lower: side, upper: side }];
    builder.addRow({ columns, values, ...sides[random.below(3)] });
  }
  return builder.build();
}

describe('feasibility-jump', () => {
  it.each([
    ['rows', (seed) => randomModel(seed)],
    ['all-different', (seed) => randomModel(seed, { kinds: ['all-different'], rows: 1 })],
    ['choices and slacks', slackModel],
  ])('finds the optimum of small models with %s', async (_, draw) => {
    let solved = 0;
    for (let seed = 0; seed < 60; seed++) {
      const formula = draw(seed);
      const optimum = bruteForce(formula);
      const result = await search(formula, 3e5);
      expect(result.stages.map(({ outcome }) => outcome)).not.toContain('failed');
      if (!optimum) expect(result.solution).toBeUndefined();
      else if (formula.hugeWeights) expect(result.solution).toBeDefined();
      else expect([seed, result.solution?.cost]).toEqual([seed, optimum.cost]);
      if (optimum) solved++;
    }
    expect(solved).toBeGreaterThan(25);
  });

  it('places queens with three all-different constraints', async () => {
    const builder = new FormulaBuilder();
    const queens = range(40).map(() => builder.addInteger(39));
    for (const slope of [-1, 0, 1]) {
      const items = queens.map((column, line) => ({ column, offset: slope * line }));
      builder.addGlobal({ kind: 'all-different', guard: ALWAYS, items });
    }
    expect((await search(builder.build(), 1e7)).status).toBe('optimal');
  });

  it('jumps across a range of a trillion', async () => {
    const builder = new FormulaBuilder();
    const columns = range(3).map(() => builder.addInteger(1e12));
    builder.addRow({ columns, values: [2, 3, 5], lower: 4e12 + 1 });
    builder.addRow({ columns, values: [2, -3, 2], upper: -2e12 });
    expect((await search(builder.build(), 3e5)).status).toBe('optimal');
  });
});
