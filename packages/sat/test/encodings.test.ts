import { completeTaskNow, createRandom, isTrue, literalOf, negate, shuffle } from '@pincer/core';
import { expect, test } from 'vitest';
import { encodeAdders } from '../src/encodings/adders.js';
import {
  encodeAtMost,
  encodeWeightedAtMost,
  SatSolver,
  Totalizer,
  WeightedSum,
} from '../src/index.js';
import { assignments, drawLiterals, finish, literalsOf } from './harness.js';

const allows = (solver: SatSolver, literals: number[]) =>
  finish(solver.solve(literals)) === 'satisfiable';
const firstLiterals = (count: number) => Array.from({ length: count }, (_, v) => literalOf(v));

test('a guarded weighted sum allows exactly the assignments within its bound', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = createRandom(seed);
    const scale = [0n, 1n, 13n, 2n ** 70n][seed % 4];
    const draw = (range: number) =>
      BigInt(random.below(range) - 2) * scale + BigInt(random.below(3));
    const terms = drawLiterals(random, 5, random.below(9)).map((literal) => ({
      literal,
      weight: draw(9),
    }));
    const bound = draw(20);
    const solver = new SatSolver(6);
    const guard = literalOf(5);
    encodeWeightedAtMost(solver, terms, bound, guard);
    for (const assignment of assignments(5)) {
      const holding = terms.filter(({ literal }) => isTrue(assignment, literal));
      const sum = holding.reduce((total, { weight }) => total + weight, 0n);
      expect(allows(solver, [...literalsOf(assignment), guard])).toBe(sum <= bound);
      expect(allows(solver, [...literalsOf(assignment), negate(guard)])).toBe(true);
    }
  }
});

test('the watchdog and the adders each serve every bound with one encoding', () => {
  for (let seed = 0; seed < 4; seed++) {
    const random = createRandom(seed);
    const weights = Array.from({ length: 5 }, () => random.below(32));
    const terms = weights.map((weight, v) => ({ literal: literalOf(v), weight: BigInt(weight) }));
    const columns = [1, 2, 4, 8, 16].map((bit) =>
      firstLiterals(5).filter((_, v) => weights[v] & bit),
    );
    const solver = new SatSolver(5);
    const watchdog = new WeightedSum(solver, terms, 70n);
    const adders = completeTaskNow(encodeAdders(solver, columns));
    for (let bound = 70n; bound >= 0n; bound--) {
      for (const conditions of [watchdog.atMost(bound), adders(bound)]) {
        for (const assignment of assignments(5)) {
          const sum = weights.reduce((total, weight, v) => total + weight * assignment[v], 0);
          expect(allows(solver, [...conditions, ...literalsOf(assignment)])).toBe(sum <= bound);
        }
      }
    }
  }
});

test.each([
  [2, 1],
  [7, 1],
  [101, 25],
  [130, 64],
  [257, 200],
])('of %i literals, at most %i can be true', (size, count) => {
  const solver = new SatSolver(size);
  const literals = firstLiterals(size);
  encodeAtMost(solver, literals, count);
  const random = createRandom(size);
  for (let trial = 0; trial < 20; trial++) {
    shuffle(literals, random);
    expect(allows(solver, literals.slice(0, count))).toBe(true);
    expect(allows(solver, literals.slice(0, count + 1))).toBe(false);
  }
});

test('a totalizer grows to each count that it is asked about', () => {
  const solver = new SatSolver(7);
  const totalizer = new Totalizer(solver, firstLiterals(7));
  for (const count of [1, 0, 2, 5, 3, 6]) {
    const atMost = negate(totalizer.exceeds(count) as number);
    for (const assignment of assignments(7)) {
      const sum = assignment.reduce((total, value) => total + value);
      expect(allows(solver, [atMost, ...literalsOf(assignment)])).toBe(sum <= count);
    }
  }
  expect(totalizer.exceeds(7)).toBeUndefined();
});

test('a thousand weights of 60 bits take a few clauses for each bit', () => {
  const random = createRandom(1);
  const half = () => BigInt(random.below(2 ** 30));
  const terms = firstLiterals(1000).map((literal) => ({
    literal,
    weight: (half() << 30n) + half(),
  }));
  let variables = 1000;
  let clauses = 0;
  const sink = { addVariable: () => variables++, addClause: () => void clauses++ };
  encodeWeightedAtMost(sink, terms, 2n ** 68n);
  expect(clauses).toBeLessThan(4 * 60 * 1000);
});

test('a weighted sum refuses a negative weight, and a bound beyond its greatest', () => {
  const solver = new SatSolver(1);
  expect(() => new WeightedSum(solver, [{ literal: 0, weight: -1n }], 5n)).toThrow(/negative/);
  expect(() => new WeightedSum(solver, [], 5n).atMost(6n)).toThrow(/from 0 to 5/);
});

test('a literal with a minus sign, as DIMACS writes it, is refused', () => {
  const sink = new SatSolver();
  const terms = [{ literal: -2, weight: 1n }];
  for (const encode of [
    () => encodeAtMost(sink, [1, -2, 3], 1),
    () => encodeAtMost(sink, [1, -2], 2),
    () => encodeAtMost(sink, [0, 2], 1, -2),
    () => encodeWeightedAtMost(sink, terms, 0n),
    () => new WeightedSum(sink, terms, 1n),
    () => new Totalizer(sink, [1, -2]),
  ]) {
    expect(encode).toThrow(/-2 is not a literal.*fromDimacs/);
  }
});
