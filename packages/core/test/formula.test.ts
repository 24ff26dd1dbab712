import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  clauseAt,
  coarsen,
  costOf,
  formatDecimal,
  formulaOf,
  occurrencesOf,
  prepareOccurrences,
  quadraticFormOf,
} from '../src/index.js';

const VARIABLES = 6;
const settings = { seed: 1, numRuns: 500 };
const literal = fc.integer({ min: -VARIABLES, max: VARIABLES }).filter((value) => value !== 0);
const clause = (maxLength) => fc.array(literal, { maxLength, size: 'max' });
const weight = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.bigInt(0n, 2n ** 63n));
const values = fc.uint8Array({ minLength: VARIABLES, maxLength: VARIABLES, max: 1 });
const clauses = fc.record({
  variableCount: fc.constant(VARIABLES),
  hard: fc.array(clause(20), { maxLength: 3 }),
  soft: fc.array(fc.tuple(weight, fc.oneof(clause(3), clause(20)))),
});

test('a built formula costs what its clauses, as given, cost', () => {
  const property = fc.property(clauses, values, (given, assignment) => {
    const holds = (signed) => signed.some((l) => assignment[Math.abs(l) - 1] === (l > 0 ? 1 : 0));
    const paid = given.soft.reduce(
      (sum, [w, signed]) => sum + (holds(signed) ? 0n : BigInt(w)),
      0n,
    );
    expect(costOf(formulaOf(given), assignment)).toBe(given.hard.every(holds) ? paid : undefined);
  });
  fc.assert(property, settings);
});

test('no clause is empty or repeats a variable, and the occurrence lists match', () => {
  const property = fc.property(clauses, (given) => {
    const formula = formulaOf(given);
    const expected = Array.from({ length: 2 * VARIABLES }, () => []);
    for (let c = 0; c < formula.clauseCount; c++) {
      const literals = [...clauseAt(formula, c)];
      expect(new Set(literals.map((l) => l >> 1)).size).toBe(literals.length || 1);
      for (const l of literals) expected[l].push(c);
    }
    const { starts, clauses: lists } = occurrencesOf(formula);
    expect(expected.map((_, l) => [...lists.slice(starts[l], starts[l + 1])])).toEqual(expected);
  });
  fc.assert(property, settings);
});

test('occurrence lists built in slices are right, and report the same work a second time', () => {
  const hard = Array.from({ length: 40_000 }, (_, c) => [1 + (c % 7), -(8 + (c % 11))]);
  const formula = formulaOf({ hard });
  prepareOccurrences(formula).next();
  const [first, second] = [[...prepareOccurrences(formula)], [...prepareOccurrences(formula)]];
  expect(first.length).toBeGreaterThan(1);
  expect(second).toEqual(first);
  const { starts, clauses: lists } = occurrencesOf(formula);
  const expected = hard.flatMap((literals, c) => (literals[0] === 1 ? [c] : []));
  expect([...lists.slice(starts[0], starts[1])]).toEqual(expected);
});

test('the quadratic form gives the cost', () => {
  const soft = fc.array(fc.tuple(fc.integer({ min: 0, max: 9 }), clause(2)), { maxLength: 30 });
  const property = fc.property(soft, values, (given, assignment) => {
    const formula = formulaOf({ variableCount: VARIABLES, soft: given });
    const { constant, fields, starts, neighbours, couplings } = quadraticFormOf(formula);
    const spin = (i) => 2 * assignment[i] - 1;
    let cost = constant;
    for (let i = 0; i < VARIABLES; i++) {
      cost += fields[i] * spin(i);
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        cost += (couplings[k] * spin(i) * spin(neighbours[k])) / 2;
      }
    }
    expect(BigInt(cost)).toBe(costOf(formula, assignment));
  });
  fc.assert(property, settings);
});

test('a coarse cost never passes the true cost', () => {
  const property = fc.property(clauses, values, (given, assignment) => {
    const formula = formulaOf({ ...given, hard: [] });
    const coarse = coarsen(formula);
    expect(coarse.formula.softWeight + coarse.formula.constant).toBeLessThan(2n ** 48n);
    const scaled = costOf(coarse.formula, assignment) * coarse.unit;
    expect(scaled).toBeLessThanOrEqual(costOf(formula, assignment));
  });
  fc.assert(property, settings);
});

test.each([
  [{ soft: [[-1, [1]]] }, /weight/],
  [{ soft: [[0.5, [1]]] }, /weight/],
  [{ soft: [[Number.NaN, [1]]] }, /weight/],
  [{ hard: [[0]] }, /literal/],
  [{ hard: [[2e9]] }, /literal/],
])('%j is refused', (given, message) => {
  expect(() => formulaOf(given)).toThrow(message);
});

test.each([
  [30n, 2, '0.3'],
  [-5n, 3, '-0.005'],
  [1200n, 2, '12'],
  [0n, 4, '0'],
  [2n ** 64n, 0, '18446744073709551616'],
])('%s with %s decimals is written %s', (units, decimals, text) => {
  expect(formatDecimal({ units, decimals })).toBe(text);
});
