import {
  completeTaskNow,
  costOf,
  createRandom,
  FormulaBuilder,
  formulaOf,
  literalOf,
  rangesOf,
  runPipeline,
  writeColumns,
} from '@pincer/core';
import { bruteForce, randomModel } from '@pincer/testkit';
import { describe, expect, it } from 'vitest';
import { presolve } from '../src/presolve/plugin.js';
import { simplify as presolveFormula } from '../src/presolve/rounds.js';
import { differ, differByRows, families, range } from './presolve-families.js';

const remaining = { work: Infinity, seconds: Infinity };
const simplifying = (formula) => presolveFormula({ formula, remaining, note() {} });
const simplify = (formula) => completeTaskNow(simplifying(formula));
const rowsOf = ({ structure }) =>
  Array.from(structure.rows.lower, (lower, row) => {
    const { values, starts, upper } = structure.rows;
    return [lower, [...values.subarray(starts[row], starts[row + 1])], upper[row]];
  });

/** Says whether the formula had a solution and was reduced. */
function checkAgainstBruteForce(formula, seed) {
  const simplified = simplify(formula);
  if (!simplified) return false;
  const { formula: child, link } = simplified;
  const optimum = bruteForce(formula);
  const reduced = bruteForce(child);
  expect([seed, reduced && reduced.cost + link.offset]).toEqual([seed, optimum?.cost]);
  if (!optimum) return false;
  expect(link.lower(optimum.assignment)).toHaveLength(child.variableCount);
  const random = createRandom(seed);
  const ranges = rangesOf(child);
  const draw = () => ranges.map((most) => random.below(most + 1));
  const points = range(20).map(() => writeColumns(ranges, draw(), new Uint8Array(ranges.length)));
  for (const assignment of [reduced.assignment, ...points]) {
    const cost = costOf(child, assignment);
    if (cost === undefined || costOf(formula, link.lift(assignment)) === cost + link.offset)
      continue;
    expect.fail(`Seed ${seed} lifts a solution wrongly.`);
  }
  return true;
}

function colouring(edges, vertexCount, addEdge) {
  const builder = new FormulaBuilder();
  const vertices = range(vertexCount).map(() => builder.addInteger(9));
  const highest = builder.addInteger(9);
  for (const [left, right] of edges) addEdge(builder, vertices[left], vertices[right]);
  for (const vertex of vertices) {
    builder.addRow({ columns: [vertex, highest], values: [1, -1], upper: 0 });
  }
  builder.addCost(highest, 1);
  return builder.build();
}

describe('presolve', () => {
  const SEEDS = 150;
  const kinds = ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'];
  const random = kinds.map((kind) => [kind, (seed) => randomModel(seed, { kinds: [kind] })]);

  it.each([...random, ...Object.entries(families)])('keeps the optimum: %s', (_, draw) => {
    const reduced = range(SEEDS).filter((seed) => checkAgainstBruteForce(draw(seed), seed));
    expect(reduced.length).toBeGreaterThan(SEEDS / 8);
  });

  it('returns nothing when it gains nothing', () => {
    const builder = new FormulaBuilder().addRow({
      columns: range(4),
      values: [3, 4, 5, 7],
      upper: 9,
    });
    for (const column of range(4)) builder.addCost(column, -1 - column);
    expect(simplify(builder.build())).toBeUndefined();
  });

  it('divides rows, merges their sides and tightens a big M', () => {
    const builder = new FormulaBuilder(1);
    const columns = range(2).map(() => builder.addInteger(20));
    builder.addRow({ columns, values: [6, -10], upper: 7 });
    builder.addRow({ columns, values: [-3, 5], upper: 90 });
    builder.addRow({ columns: [0, ...columns], values: [-1000, 1, 1], upper: 0 });
    for (const column of columns) builder.addCost(column, -1);
    builder.addCost(0, 1);
    expect(rowsOf(simplify(builder.build()).formula)).toEqual([
      [-90, [3, -5], 3],
      [-Infinity, [-40, 1, 1], 0],
    ]);
  });

  it('turns rows that are clauses into clauses, and leaves no structure', () => {
    const builder = new FormulaBuilder();
    builder.addRow({ columns: [0, 1, 2], values: [5, 7, 9], lower: 4, guard: literalOf(3) });
    for (const column of range(4)) builder.addCost(column, column === 3 ? -1 : 1);
    const { formula } = simplify(builder.build());
    expect([formula.hardCount, formula.structure]).toEqual([1, undefined]);
  });

  it('substitutes a ring of equivalent Booleans', () => {
    const hard = range(50).map((i) => [-(i + 1), ((i + 1) % 50) + 1]);
    expect(simplify(formulaOf({ hard, soft: [[1, [7]]] })).formula.variableCount).toBe(0);
  });

  it('rebuilds an integer from its binary digits', () => {
    const builder = new FormulaBuilder();
    const powers = range(10).map((digit) => 2 ** digit);
    const values = [...powers.map((power) => 3 * power), ...powers.map((power) => -7 * power)];
    builder.addRow({ columns: range(20), values, lower: -5000, upper: 1000 });
    for (const column of range(20)) builder.addCost(column, -powers[column % 10]);
    const { formula } = simplify(builder.build());
    expect([...rangesOf(formula).filter(Boolean)]).toEqual([1023, 1023]);
  });

  it('merges binary clauses into an at-most-one row', () => {
    const builder = new FormulaBuilder();
    builder.addRow({ columns: range(8), values: [3, 4, 5, 6, 7, 8, 9, 11], upper: 24 });
    for (const i of range(5)) {
      for (const j of range(i)) builder.addHard([literalOf(i, true), literalOf(j, true)]);
    }
    for (const column of range(8)) builder.addCost(column, -1);
    const { formula } = simplify(builder.build());
    expect(formula.hardCount).toBe(0);
    expect(rowsOf(formula)[1]).toEqual([-1, [-1, -1, -1, -1, -1], Infinity]);
  });

  it.each([2, 3, 500])('refutes a cycle of %i differences over a range of 10^12', async (count) => {
    const builder = new FormulaBuilder();
    const columns = range(count).map(() => builder.addInteger(1e12));
    for (const [i, column] of columns.entries()) {
      const lower = i === 0 ? count : -1;
      builder.addRow({ columns: [columns[(i + 1) % count], column], values: [1, -1], lower });
    }
    const result = await runPipeline(builder.build(), 'presolve', { plugins: [presolve] });
    expect(result.status).toBe('infeasible');
  });

  it.each([differ, differByRows])('bounds the colours by a clique, and fixes it', (addEdge) => {
    const edges = range(6).flatMap((i) => range(i).map((j) => [i, j]));
    const formula = colouring([...edges, [6, 0], [6, 7], [7, 1]], 8, addEdge);
    const { formula: child, link } = simplify(formula);
    expect(child.constant + link.offset).toBe(5n);
    expect(rangesOf(child).filter(Boolean)).toHaveLength(3);
    const { assignment } = bruteForce(child);
    expect(link.lower(link.lift(assignment))).toEqual(assignment);
  });

  it('does work in proportion to the size', () => {
    const workOn = (count) => {
      const builder = new FormulaBuilder();
      const columns = range(count);
      builder.addRow({ columns, values: columns.map((i) => 1 + (i % 97)), upper: 40 * count });
      for (const i of range(count / 2)) builder.addHard([literalOf(i + 1, true), literalOf(i)]);
      builder.addHard([literalOf(count / 2)]);
      for (const column of columns) builder.addCost(column, -1 - (column % 89));
      return [...simplifying(builder.build())].reduce((sum, work) => sum + work);
    };
    expect(workOn(20_000)).toBeLessThan(15 * workOn(2000));
  });
});
