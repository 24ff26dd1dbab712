import { clauseAt, costOf, isTrue, shapeOf, variableOf } from '@pincer/core';
import { expect, test } from 'vitest';
import { generate, generators, graphOf } from '../src/index.js';

const clausesOf = ({ formula }) =>
  Array.from({ length: formula.clauseCount }, (_, i) => [...clauseAt(formula, i)]);

test.each(Object.keys(generators))('%s depends on its seed and on nothing else', (family) => {
  const literals = (seed) => generate(family, { seed }).problem.formula.literals.join();
  expect(literals(7)).toBe(literals(7));
  expect(literals(7)).not.toBe(literals(8));
});

test.each([
  ['ksat', { planted: true, hard: 50 }],
  ['density', { variables: 10, probability: 0.1 }],
  ['density', { probability: 1 }],
  ['deceptive', {}],
  ['hamiltonian', {}],
])('the planted solution of %s costs nothing', (family, options) => {
  const { problem, planted } = generate(family, options);
  expect(costOf(problem.formula, planted)).toBe(0n);
});

test('random k-SAT has the shape that was asked for', () => {
  const { formula } = generate('ksat', {
    variables: 9,
    clauses: 500,
    k: 4,
    hard: 20,
    maxWeight: 10,
  }).problem;
  expect(formula).toMatchObject({ variableCount: 9, clauseCount: 500, hardCount: 20 });
  expect(formula.literals.length).toBe(2000);
  expect(shapeOf(formula)).toMatchObject({ lightest: 1, heaviest: 10 });
});

test('a density clause holds each variable with the given chance', () => {
  const { formula } = generate('density', {
    variables: 50,
    clauses: 2000,
    probability: 0.3,
  }).problem;
  expect(formula.literals.length / (50 * 2000)).toBeCloseTo(0.3, 2);
});

test('after the first seven, deceptive clauses have one true literal', () => {
  const { problem, planted } = generate('deceptive', { clauses: 100 });
  const counts = clausesOf(problem).map(
    (clause) => clause.filter((literal) => isTrue(planted, literal)).length,
  );
  expect(counts).toEqual([1, 1, 2, 1, 2, 2, 3, ...Array(93).fill(1)]);
});

test.each([
  [5, 455],
  [10, 410],
  [15, 365],
])('blocks that share %i variables have %i in all', (shared, total) => {
  const { problem } = generate('block', { shared });
  const met = Array.from({ length: total }, () => new Set());
  for (const clause of clausesOf(problem)) {
    for (const left of clause)
      for (const right of clause) met[variableOf(left)].add(variableOf(right));
  }
  expect(problem.formula).toMatchObject({ variableCount: total, clauseCount: 5000 });
  expect(met.filter((others) => others.size > 50).length).toBe(shared);
});

test('a random graph is simple, and no edge weighs 0', () => {
  const { from, to, weights } = graphOf(
    generate('graph', { vertices: 10, edges: 45, minWeight: -1 }).problem,
  );
  expect(from.filter((vertex, edge) => vertex < to[edge]).length).toBe(45);
  expect(new Set(weights)).toEqual(new Set([-1, 1]));
});

test.each([
  ['tsp', {}, /There is no family "tsp"/],
  ['ksat', { variables: 2 }, /k must be at most variables/],
  ['ksat', { clauses: 1e12 }, /the limit is/],
  ['ksat', { clause: 1 }, /has no option "clause"/],
  ['graph', { vertices: 3, edges: 4 }, /at most 3 edges/],
  ['graph', { minWeight: 2 }, /no weight/],
])('refuses %s with %j', (family, options, message) => {
  expect(() => generate(family, options)).toThrow(message);
});
