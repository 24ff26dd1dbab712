import { createRandom } from '@pincer/core';
import { conformance } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { LpRows, SafeBound, Simplex, safeReach, simplex } from '../src/index.js';

for (const { name, run } of conformance(simplex)) test(name, run);

/** A sparse, degenerate program with whole numbers, which `point` satisfies. */
function drawProgram(random, columnCount, rowCount, size = 5) {
  const draw = (value) => Float64Array.from({ length: columnCount }, value);
  const point = draw(() => random.below(3));
  const rows = new LpRows();
  for (let row = 0; row < rowCount; row++) {
    const columns = [...new Set(Array.from({ length: 6 }, () => random.below(columnCount)))];
    const values = columns.map(() => random.below(2 * size + 1) - size);
    const sum = columns.reduce((total, column, i) => total + values[i] * point[column], 0);
    const upper = random.below(4) === 0 ? sum : Infinity;
    rows.add(columns, values, 0, columns.length, sum - random.below(2), upper);
  }
  const costs = draw(() => (random.below(2) ? 0 : random.below(2 * size + 1) - size));
  return { point, rows, costs, lower: draw(() => 0), upper: draw(() => 2) };
}

function open({ costs, lower, upper, rows }) {
  const solver = new Simplex(costs, lower, upper);
  for (let row = 0; row < rows.count; row++) solver.addRow(rows, row);
  return solver;
}

/** Solves in small slices, and checks the answer by its certificate. */
function solveAndCertify(solver, { costs, lower, upper }) {
  let status = 'paused';
  while (status === 'paused') status = solver.solve(300);
  const { rows, values } = solver;
  const safe = new SafeBound(costs.length);
  const duals = new Float64Array(rows.count);
  if (status === 'infeasible') {
    solver.readRay(duals);
    expect(safe.refutes(lower, upper, rows, duals)).toBe(true);
    return status;
  }
  expect(status).toBe('optimal');
  let worst = Math.max(
    ...costs.map((_, j) => Math.max(lower[j] - values[j], values[j] - upper[j])),
  );
  for (let row = 0; row < rows.count; row++) {
    const sum = rows.activity(row, values);
    worst = Math.max(worst, rows.lower[row] - sum, sum - rows.upper[row]);
  }
  expect(worst).toBeLessThan(1e-5);
  solver.readDuals(duals);
  const objective = costs.reduce((sum, cost, j) => sum + cost * values[j], 0);
  expect(safe.compute(costs, lower, upper, rows, duals)).toBeCloseTo(objective, 2);
  return status;
}

test('larger programs stay certified through branching, probing and changes of rows', () => {
  const seen = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const random = createRandom(seed);
    const program = drawProgram(random, 120, 150);
    const solver = open(program);
    const setBounds = (column, lower, upper) => {
      [program.lower[column], program.upper[column]] = [lower, upper];
      solver.setBounds(column, lower, upper);
    };
    for (let change = 0; change < 40; change++) {
      const status = solveAndCertify(solver, program);
      seen.add(status);
      const [column, value] = [random.below(120), random.below(3)];
      if (status === 'infeasible') for (let j = 0; j < 120; j++) setBounds(j, 0, 2);
      else if (change % 4 === 0) {
        const { objective } = solver;
        solver.save();
        solver.setBounds(column, value, value);
        solver.probe(10, Infinity);
        solver.setBounds(column, program.lower[column], program.upper[column]);
        solver.restore();
        expect(solver.objective).toBe(objective);
      } else if (change % 9 === 0) {
        solver.removeRows(Uint8Array.from({ length: 200 }, () => Number(random.below(30) === 0)));
        solver.addRow(program.rows, random.below(150));
      } else if (change % 13 === 0) {
        solver.setBasis(Array.from({ length: 150 }, () => random.below(120 + solver.rows.count)));
      } else setBounds(column, value, value);
    }
  }
  expect([...seen].sort()).toEqual(['infeasible', 'optimal']);
});

test('a safe bound is at most the exact value of its duals, and so is each reduced cost', () => {
  const shift = 2 ** 80;
  const exact = (value) => BigInt(Math.ceil(value * shift));
  for (let seed = 1; seed <= 500; seed++) {
    const random = createRandom(seed);
    const { rows, costs, lower, upper } = drawProgram(random, 6, 5, 10 ** random.below(10));
    upper.forEach((_, j) => {
      lower[j] = -random.below(2) * 10 ** random.below(16);
      upper[j] = 10 ** random.below(16);
    });
    const solver = open({ rows, costs, lower, upper });
    solver.solve(1e4);
    const duals = new Float64Array(5);
    solver.readDuals(duals);
    const reduced = Array.from(costs, exact);
    let truth = 0n;
    duals.forEach((given, row) => {
      duals[row] = Math.round(given * shift) / shift;
      const side = duals[row] > 0 ? rows.lower[row] : rows.upper[row];
      if (!Number.isFinite(side)) return;
      truth += exact(duals[row]) * BigInt(side);
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        reduced[rows.columns[i]] -= exact(duals[row]) * BigInt(rows.values[i]);
      }
    });
    const safe = new SafeBound(6);
    const bound = safe.compute(costs, lower, upper, rows, duals);
    reduced.forEach((cost, j) => {
      truth += cost * BigInt(cost > 0n ? lower[j] : upper[j]);
      const claimed = exact(safe.reducedCosts[j]);
      expect(claimed * (cost - claimed) >= 0n).toBe(true);
    });
    expect(exact(bound) <= truth).toBe(true);
  }
});

test('reduced-cost fixing keeps a move that costs exactly the limit', () => {
  expect(safeReach(0.1, -0.3, 1)).toBe(3);
  expect(safeReach(0.5, 0.6, 1)).toBe(0);
});

test('multipliers that overflow give no bound', () => {
  const rows = new LpRows();
  rows.add([0], [1e12], 0, 1, 0, Infinity);
  rows.add([0], [-1e12], 0, 1, 0, Infinity);
  const one = (value) => Float64Array.of(value);
  const duals = Float64Array.of(Number.MAX_VALUE, Number.MAX_VALUE);
  expect(new SafeBound(1).compute(one(1), one(-1), one(1), rows, duals)).toBe(-Infinity);
});
