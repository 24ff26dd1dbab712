import { encodeFormula } from '@pincer/constraints';
import { createRandom, FormulaBuilder, SLICE } from '@pincer/core';
import { expect, test } from 'vitest';

test('one long row is encoded in slices', () => {
  const random = createRandom(1);
  const columns = Array.from({ length: 3000 }, (_, column) => column);
  const values = columns.map(() => 1 + random.below(1000));
  const formula = new FormulaBuilder().addRow({ columns, values, upper: 700_000 }).build();
  const steps = [...encodeFormula(formula)];
  expect(steps.length).toBeGreaterThan(20);
  expect(Math.max(...steps)).toBeLessThan(2 * SLICE);
});
