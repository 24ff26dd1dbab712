import { ALWAYS, completeTaskNow, createRandom, FormulaBuilder, literalOf } from '@pincer/core';
import { expect, test } from 'vitest';
import { loadEngine } from '../src/index.js';
import { createAudit } from './audit.js';
import { minimize, SHORT_INTERVALS } from './harness.js';

const SEEDS = Number(process.env.ENGINE_SEEDS ?? 80);
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const least = (costs: bigint[]) => costs.sort((left, right) => (left < right ? -1 : 1))[0];

test('guarded differences over ranges up to 10^15 agree with Bellman and Ford', () => {
  const { audit } = createAudit();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = createRandom(seed);
    const top = 10 ** (seed % 16);
    const builder = new FormulaBuilder(4);
    const columns = range(4).map(() => builder.addInteger(top));
    const weights = columns.map(() => 1 + random.below(9));
    const arcs = range(8).map((i) => {
      const from = random.below(4);
      const length = random.below(2)
        ? random.below(5) - 1
        : Math.round((random.float() - 0.4) * top);
      return { from, to: (from + 1 + random.below(3)) % 4, length, guard: i };
    });
    for (const { from, to, length, guard } of arcs) {
      builder.addRow({
        columns: [columns[to], columns[from]],
        values: [1, -1],
        lower: length,
        guard,
      });
    }
    for (const [i, column] of columns.entries()) builder.addCost(column, weights[i]);
    const costs = range(16).flatMap((bits) => {
      const active = arcs.filter(({ guard }) => ((bits >> (guard >> 1)) & 1) !== (guard & 1));
      const at = [0, 0, 0, 0];
      for (const _ of range(4))
        for (const arc of active) at[arc.to] = Math.max(at[arc.to], at[arc.from] + arc.length);
      const holds = active.every(
        ({ from, to, length }) => at[to] >= at[from] + length && at[to] <= top,
      );
      return holds
        ? [at.reduce((sum, value, i) => sum + BigInt(value) * BigInt(weights[i]), 0n)]
        : [];
    });
    const { cost } = minimize(builder.build(), { ...SHORT_INTERVALS, audit });
    expect(cost, `seed ${seed}`).toBe(least(costs));
  }
});

test('rows of either sign on a wide integer agree with solving for it at each value of the rest', () => {
  const { audit } = createAudit();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = createRandom(seed);
    const top = 10 ** (seed % 16);
    const large = () => Math.round(((random.float() - 0.5) * top) / 4) + random.below(3);
    const builder = new FormulaBuilder(5);
    const wide = builder.addInteger(top);
    const rows = range(4).map((row) => ({
      columns: [...range(5), wide],
      values: [...range(5).map(large), [1, -1, 3, -3][random.below(4)]],
      upper: large(),
      guard: row === 0 ? ALWAYS : random.below(10),
    }));
    for (const row of rows) builder.addRow(row);
    const prices = range(5).map(() => 1 + Math.abs(large()));
    for (const [variable, price] of prices.entries()) builder.addSoft([literalOf(variable)], price);
    const weight = BigInt([2, -7][seed % 2]);
    const offset = builder.addCost(wide, weight);
    const costs = range(32).flatMap((bits) => {
      const bit = (variable: number) => (bits >> variable) & 1;
      let [lower, upper] = [0, top];
      for (const { values, upper: side, guard } of rows) {
        if (guard !== ALWAYS && bit(guard >> 1) === (guard & 1)) continue;
        const limit = range(5).reduce((room, v) => room - values[v] * bit(v), side) / values[5];
        if (values[5] > 0) upper = Math.min(upper, Math.floor(limit));
        else lower = Math.max(lower, Math.ceil(limit));
      }
      const paid = prices.reduce((sum, price, v) => sum + price * (1 - bit(v)), 0);
      return lower > upper
        ? []
        : [offset + BigInt(paid) + weight * BigInt(weight > 0 ? lower : upper)];
    });
    const { cost } = minimize(builder.build(), { ...SHORT_INTERVALS, audit });
    expect(cost, `seed ${seed}`).toBe(least(costs));
  }
});

/** Each row is its coefficients on the integers, then its lower and its upper side. */
test.each([
  [
    'a < b < a',
    'unsatisfiable',
    [
      [1, -1, 0, -Infinity, -1],
      [-1, 1, 0, -Infinity, -1],
    ],
  ],
  [
    'a < b < c ≤ a',
    'unsatisfiable',
    [
      [-1, 1, 0, 1, Infinity],
      [0, -1, 1, 1, Infinity],
      [1, 0, -1, 0, Infinity],
    ],
  ],
  ['2a = 2b + 1', 'unsatisfiable', [[2, -2, 0, 1, 1]]],
  [
    'a is even and odd',
    'unsatisfiable',
    [
      [1, -2, 0, 0, 0],
      [1, 0, -2, 1, 1],
    ],
  ],
  [
    'a + b < 2c, with c below both',
    'unsatisfiable',
    [
      [1, 1, -2, -Infinity, -1],
      [1, 0, -1, 0, Infinity],
      [0, 1, -1, 0, Infinity],
    ],
  ],
  [
    'a < b ≤ 1.000001a',
    'satisfiable',
    [
      [-1, 1, 0, 500, Infinity],
      [1_000_001, -1_000_000, 0, 0, Infinity],
    ],
  ],
])('bounds do not creep over a billion where %s', (_, answer, rows) => {
  const builder = new FormulaBuilder();
  const columns = range(3).map(() => builder.addInteger(1e9));
  for (const row of rows)
    builder.addRow({ columns, values: row.slice(0, 3), lower: row[3], upper: row[4] });
  const { solver } = completeTaskNow(loadEngine(builder.build()));
  expect(completeTaskNow(solver.solve([], { work: 1e6 }))).toBe(answer);
  expect(solver.work).toBeLessThan(1e6);
});

test('a chain of 20,000 precedences settles in linear work', () => {
  const builder = new FormulaBuilder();
  const columns = range(20_000).map(() => builder.addInteger(19_999));
  for (let i = 1; i < columns.length; i++) {
    builder.addRow({ columns: [columns[i - 1], columns[i]], values: [1, -1], upper: -1 });
  }
  const { solver } = completeTaskNow(loadEngine(builder.build()));
  expect(completeTaskNow(solver.solve([], { work: 1e6 }))).toBe('satisfiable');
  expect(solver.work).toBeLessThan(1e7);
});
