import { ALWAYS, completeTaskNow, createRandom, FormulaBuilder, literalOf } from '@pincer/core';
import { bruteForce } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { loadEngine } from '../src/index.js';
import { createAudit } from './audit.js';
import { minimize, SHORT_INTERVALS } from './harness.js';

const SEEDS = Number(process.env.ENGINE_SEEDS ?? 40);
const range = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Tight rows over choices, plain Booleans and integers, so that search meets many conflicts. */
function tightModel(seed: number) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder(12);
  const columns = [...range(12), builder.addInteger(5), builder.addInteger(6)];
  for (const options of [range(6), [6, 7, 8]].slice(seed % 3)) {
    const lower = seed % 6 === 0 ? 0 : 1;
    builder.addRow({ columns: options, values: options.map(() => 1), lower, upper: 1 });
  }
  for (let row = 0; row < 3; row++) {
    const values = columns.map(() => random.below(21) - 10);
    const lower = random.below(10) - 5;
    const guard = row === 2 ? literalOf(11) : ALWAYS;
    builder.addRow({ columns, values, lower, upper: lower + random.below(6), guard });
  }
  const scale = seed % 4 === 0 ? 2n ** 55n : 1n;
  for (const column of columns) {
    builder.addCost(column, scale * BigInt(random.below(5) - 2) + BigInt(1 + random.below(9)) * 3n);
  }
  return builder.build();
}

test('through reductions, vivification and short backjumps, tight rows agree with enumeration', () => {
  const { audit, counts } = createAudit();
  let conflicts = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const formula = tightModel(seed);
    const analysisWork = seed % 5 === 0 ? -50 : 1e6;
    const { cost, engine } = minimize(formula, {
      ...SHORT_INTERVALS,
      audit,
      analysisWork,
      eagerRange: 5 * (seed % 2),
    });
    expect(cost, `seed ${seed}`).toBe(bruteForce(formula)?.cost);
    conflicts += engine.solver.conflicts;
  }
  expect(conflicts).toBeGreaterThan(30 * SEEDS);
  expect(Object.keys(counts).sort()).toEqual([
    'AtMostOnePropagator',
    'LinearPropagator',
    'WideCost',
  ]);
});

test('a core holds only assumptions, and no solution has them all', () => {
  let cores = 0;
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const random = createRandom(seed);
    const formula = tightModel(seed);
    const { solver } = completeTaskNow(
      loadEngine(formula, { ...SHORT_INTERVALS, analysisWork: [-50, 1e6][seed % 2] }),
    );
    for (let call = 0; call < 8; call++) {
      const assumptions = range(12)
        .filter(() => random.below(3) === 0)
        .map((v) => literalOf(v, random.below(3) > 0));
      if (completeTaskNow(solver.solve(assumptions)) === 'satisfiable') {
        expect(assumptions.every((literal) => solver.isTrue(literal))).toBe(true);
        continue;
      }
      const builder = new FormulaBuilder(formula.variableCount).addStructure(formula.structure);
      for (const literal of solver.core) builder.addHard([literal]);
      expect(assumptions).toEqual(expect.arrayContaining(solver.core));
      expect(bruteForce(builder.build())).toBeUndefined();
      cores++;
    }
  }
  expect(cores).toBeGreaterThan(10);
});

test('Hall intervals agree with enumeration', () => {
  const { audit, counts } = createAudit();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = createRandom(seed);
    const builder = new FormulaBuilder(1);
    const items = range(5).map(() => ({
      column: builder.addInteger(2 + random.below(3)),
      offset: random.below(2),
    }));
    builder.addGlobal({ kind: 'all-different', guard: literalOf(0), items });
    builder.addSoft([literalOf(0)], 40);
    for (const { column } of items)
      builder.addCost(column, random.below(2) === 0 ? -3 : 1 + random.below(5));
    const formula = builder.build();
    expect(minimize(formula, { ...SHORT_INTERVALS, audit }).cost).toBe(bruteForce(formula)?.cost);
  }
  expect(counts.HallIntervals).toBeGreaterThan(SEEDS);
});

test('the audit refuses a reason that is too weak', () => {
  const builder = new FormulaBuilder();
  const columns = [builder.addInteger(9), builder.addInteger(9)];
  const engine = completeTaskNow(loadEngine(builder.build(), createAudit()));
  const [x, y] = columns.map((column) => engine.integerOf(column));
  const { domains } = engine;
  const watcher = engine.addPropagator({
    propagate() {
      domains.reason.addAtLeast(x, domains.lower(x) - 1);
      return domains.setLower(y, domains.lower(x));
    },
    holds: (point) => point.valueOf(x) <= point.valueOf(y),
  });
  watcher.onLower(x);
  const solve = () => completeTaskNow(engine.solver.solve([engine.literals.atLeast(x, 5)]));
  expect(solve).toThrow(/does not imply/);
});

test('an event on a row of 100,000 terms does not scan the row', () => {
  const columns = range(100_000);
  const values = columns.map((column) => 1 + (column % 1000));
  const builder = new FormulaBuilder().addRow({
    columns,
    values,
    lower: 25_000_000,
    upper: 25_000_100,
  });
  const engine = completeTaskNow(loadEngine(builder.build()));
  expect(completeTaskNow(engine.solver.solve([], { work: 2e7 }))).toBe('satisfiable');
});
