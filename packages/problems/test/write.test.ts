import { formulaOf, problemOf } from '@pincer/core';
import { randomFormula } from '@pincer/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  graphOf,
  hamiltonianCycle,
  ising,
  maxCut,
  maxDicut,
  maxSat,
  qubo,
  writeProblem,
} from '../src/index.js';
import { allDigits, readWarned, tableOf, valueAt } from './support.js';

const textOf = (problem, format) => [...writeProblem(problem, format)].join('');

async function readBack(problem, form, format) {
  const { problem: again, warnings } = await readWarned(textOf(problem, form), { format });
  // An empty formula, and the triples of a QUBO, get these whoever wrote them.
  expect(warnings.filter((text) => !/no clauses|--couplers/.test(text))).toEqual([]);
  return again;
}

test.each(['wcnf', 'wcnf-old'])('formulas come back from %s', async (form) => {
  const awkward = maxSat({
    variableCount: 6,
    hard: [[1, 2]],
    soft: [
      [-1.5, [1, 2, 3, 4, 5]],
      ['0.1234567890123456789', [-1]],
      [-2, []],
      [3, []],
    ],
  });
  const objective = { sense: 'maximize', scale: 25n, offset: -7n, decimals: 2, slack: 0n };
  const scaled = problemOf({
    ...formulaOf({
      soft: [
        [3, [1]],
        [1, []],
      ],
    }),
    objective,
  });
  const random = Array.from({ length: 100 }, (_, seed) =>
    problemOf(randomFormula(seed, { variables: 4 })),
  );
  for (const problem of [awkward, scaled, maxSat({}), maxSat({ hard: [[]] }), ...random]) {
    expect(tableOf(await readBack(problem, form))).toEqual(tableOf(problem));
  }
});

test('clause files are written in their standard forms', () => {
  const partial = formulaOf({ hard: [[1, -2]], soft: [[5, [2]]] });
  expect(textOf(partial, 'wcnf')).toBe('h 1 -2 0\n5 2 0\n');
  expect(textOf(partial, 'wcnf-old')).toBe('p wcnf 2 2 6\n6 1 -2 0\n5 2 0\n');
  expect(
    textOf(
      formulaOf({
        soft: [
          [1, [-2]],
          [2, []],
        ],
      }),
      'cnf',
    ),
  ).toBe('p cnf 2 3\n-2 0\n0\n0\n');
});

test.each([
  ['maxcut', maxCut, ['maxcut', 'dimacs', 'matrix-market', 'csv', 'dicut']],
  ['dicut', maxDicut, ['dicut', 'dimacs', 'matrix-market', 'csv']],
  ['qubo', qubo, ['qubo', 'qbsolv', 'matrix-market', 'csv']],
  ['ising', ising, ['ising', 'dimacs', 'matrix-market', 'csv']],
])('%s keeps its objective and names in every form', async (kind, make, forms) => {
  const names = ['c', 'x, "y"', '#7', 'é z'];
  const vertex = fc.constantFrom(...names);
  const edges = fc.array(
    fc.tuple(vertex, vertex, fc.constantFrom(1, -3, 0, 0.25, '1e-25', 2n ** 62n)),
  );
  await fc.assert(
    fc.asyncProperty(edges, async (list) => {
      const problem = make(list, { vertices: names });
      for (const form of forms) {
        const again = await readBack(problem, form, form === 'dicut' ? form : kind);
        expect(again.names.toSorted()).toEqual(names.toSorted());
        const reordered = Array.from(allDigits(4), (digits) =>
          valueAt(
            again,
            again.names.map((name) => digits[names.indexOf(name)]),
          ),
        );
        expect(reordered).toEqual(tableOf(problem));
      }
      const clauses = await readBack(problem, 'wcnf');
      expect(tableOf(clauses)).toEqual(tableOf(problem));
      expect(clauses.formula.objective.sense).toBe(problem.formula.objective.sense);
    }),
    { seed: 4, numRuns: 40 },
  );
});

const K4 = [
  ['a', 'b'],
  ['a', 'c'],
  ['a', 'd'],
  ['b', 'c'],
  ['b', 'd'],
  ['c', 'd'],
];

test('a Hamiltonian problem is written as its graph, or as its clauses', async () => {
  const problem = hamiltonianCycle(K4, { fixed: [['a', 'c']] });
  const again = await readBack(problem, 'hamiltonian');
  expect([graphOf(again), again.formula]).toEqual([graphOf(problem), problem.formula]);
  expect((await readBack(problem, 'cnf', 'sat')).formula).toEqual({
    ...problem.formula,
    implied: undefined,
  });
});

test.each([
  [formulaOf({ soft: [[2, [1]]] }), 'cnf', /no place for weights/],
  [formulaOf({ hard: [[1]] }), 'cnf', /hard clauses soft/],
  [formulaOf({ soft: [[1, [1]]] }), 'sat', /soft clauses hard/],
  [formulaOf({}), 'maxcut', /not a graph/],
  [maxCut(K4), 'ising', /cannot state this maxcut problem/],
  [maxCut([['=1+1', 'b']]), 'csv', /not safe in a spreadsheet/],
  [hamiltonianCycle(K4, { fixed: [['a', 'c']] }), 'dimacs', /fixed edges/],
  [maxCut(K4), 'xml', /There is no format "xml"/],
])('refuses a conversion that would lose something (%#)', (problem, format, reason) => {
  expect(() => writeProblem(problem, format)).toThrow(reason);
});

test('plain clauses can be written, and anything else is a usage error', () => {
  const text = [...writeProblem({ hard: [[1, -2]], soft: [[5, [-1]]] }, 'wcnf')].join('');
  expect(text).toBe('h 1 -2 0\n5 -1 0\n');
  for (const source of [null, 'h 1 0', {}]) {
    expect(() => writeProblem(source, 'wcnf')).toThrow(/Give a problem/);
  }
});
