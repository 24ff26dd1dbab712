import { ALWAYS, costOf, FormulaBuilder } from '@pincer/core';
import { expect, test } from 'vitest';
import { bruteForce } from '../src/index.js';

const constant = (offset) => ({ column: -1, offset });

test.each([0, 2])('a no-overlap ignores a demand and a capacity of %i', (size) => {
  const builder = new FormulaBuilder(1);
  const tasks = [constant(0), { column: 0, offset: 0 }].map((start) => ({
    start,
    duration: constant(1),
    present: ALWAYS,
    demand: constant(size),
  }));
  builder.addGlobal({ kind: 'no-overlap', guard: ALWAYS, tasks, capacity: constant(size) });
  builder.addCost(0, 5);
  const formula = builder.build();
  expect(costOf(formula, Uint8Array.of(0))).toBeUndefined();
  expect(costOf(formula, Uint8Array.of(1))).toBe(5n);
  expect(bruteForce(formula).cost).toBe(5n);
});
