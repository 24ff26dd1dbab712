import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ising, qubo, readAs, readProblem, writeProblem } from '../src/index.js';
import { allDigits, inputError, readTable, readWarned, tableOf } from './support.js';

/** 3·x₁ − 5·x₁·x₂, with the second term counted once and twice. */
const ONCE = '0 3 0 -2';
const TWICE = '0 3 0 -7';
const TRIPLES = 'i,j,weight\n0,0,3\n0,1,-5\n';
const DIMOD = '0 0 3.000000\n0 1 -5.000000\n';
const SYMMETRIC = '%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 -5\n';

test.each([
  [`# vartype=BINARY\n${DIMOD}`, {}, ONCE],
  [`# vartype=BINARY\n${DIMOD}`, { format: 'qubo' }, ONCE],
  [`# vartype=BINARY\n${DIMOD}`, { couplers: 'twice' }, TWICE],
  [`# vartype=SPIN\n${DIMOD}`, { name: 'a.qubo' }, '-8 8 2 -2'],
  [`# vartype=SPIN\n${DIMOD}`, { couplers: 'twice' }, '-13 13 7 -7'],
  ['# ObjectiveOffset 1.5\n2 2\n1 1 3\n1 2 -5\n', {}, '1.5 4.5 1.5 -5.5'],
  ['2 2\n1 1 3\n1 2 -5\n', { name: 'a.sparse.gz' }, TWICE],
  [TRIPLES, { format: 'qubo', couplers: 'once' }, ONCE],
  [TRIPLES, { format: 'qubo', couplers: 'twice' }, TWICE],
  [SYMMETRIC, { format: 'qubo', couplers: 'once' }, ONCE],
  ['3 -1\n-4 0\n', { format: 'qubo' }, ONCE],
  ['2\n3 -5\n0 0\n', { format: 'qubo', couplers: 'twice' }, TWICE],
  [',a,b\na,3,-2.5\nb,-2.5,0\n', { format: 'qubo' }, ONCE],
])('reads %j with %j, and no warning', async (text, options, table) => {
  const { problem, warnings } = await readWarned(text, options);
  expect([tableOf(problem).join(' '), warnings]).toEqual([table, []]);
});

test('with no sign of the convention, a warning names the one used and the flag', async () => {
  const { problem, warnings } = await readWarned(TRIPLES, { format: 'qubo' });
  expect(tableOf(problem).join(' ')).toBe(TWICE);
  expect(warnings).toEqual([expect.stringMatching(/counts twice.*--couplers once/)]);
  expect(readAs(problem)).toEqual({
    layout: 'edge list',
    size: { variables: 2, entries: 2 },
    couplers: 'twice',
  });
});

test('a header and a format that disagree are refused', async () => {
  await expect(readProblem(`# vartype=SPIN\n${DIMOD}`, { format: 'qubo' })).rejects.toMatchObject(
    inputError(/dimod header makes this file ising/),
  );
});

test.each([{ couplers: 'once' }, { maximize: true }, { format: 'qubo', couplers: 'thrice' }])(
  '%j is a usage error for a cut',
  async (options) => {
    await expect(readProblem(TRIPLES, options)).rejects.toMatchObject({ code: 'usage' });
  },
);

test('a dense Q gives xᵀQx, to be minimised or maximised', async () => {
  const square = (n) => {
    const row = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: n, maxLength: n });
    return fc.array(row, { minLength: n, maxLength: n });
  };
  const matrices = fc.integer({ min: 2, max: 5 }).chain(square);
  const spelling = fc.constantFrom(String, (q) => q.toExponential(18));
  const separator = fc.constantFrom(' ', ',', ';', '\t');
  await fc.assert(
    fc.asyncProperty(
      matrices,
      spelling,
      separator,
      fc.boolean(),
      async (q, spell, mark, maximize) => {
        const mayBeEdges = q.length <= 3 && q.every(([i, j]) => i >= 0 && j >= 0);
        const rows = q.map((row) => row.map((entry) => spell(entry)).join(mark));
        const text = (mayBeEdges ? [q.length, ...rows] : rows).join('\n');
        const problem = await readProblem(text, { format: 'qubo', maximize });
        const energy = (x) =>
          q.reduce((sum, row, i) => row.reduce((s, w, j) => s + w * x[i] * x[j], sum), 0);
        expect(tableOf(problem)).toEqual(Array.from(allDigits(q.length), energy).map(String));
        expect(problem.formula.objective.sense).toBe(maximize ? 'maximize' : 'minimize');
      },
    ),
    { seed: 4, numRuns: 150 },
  );
});

test('three rows that could be a matrix or entries get a warning', async () => {
  const options = { format: 'qubo', couplers: 'once' };
  expect((await readWarned('1 2 3\n0 4 5\n0 0 6\n', options)).warnings).toEqual([
    expect.stringMatching(/if they are a matrix, put its size on a line above/),
  ]);
});

test('terms from code may count twice, and be maximised', () => {
  const terms = [
    [1, 1, 3],
    [1, 2, -5],
  ];
  const gain = qubo(terms, { couplers: 'twice', maximize: true });
  expect([tableOf(gain).join(' '), gain.formula.objective.sense]).toEqual([TWICE, 'maximize']);
  expect(tableOf(ising(terms, { maximize: true }))).toEqual(tableOf(ising(terms)));
});

test('a constant and a sense survive as WCNF, and a layout with no place for them refuses', async () => {
  const text = '# ObjectiveOffset 7\n2 2\n1 1 3\n1 2 -5\n';
  const problem = await readProblem(text, { maximize: true });
  expect(await readTable([...writeProblem(problem, 'wcnf')].join(''))).toBe('7 10 7 0');
  expect(() => writeProblem(problem, 'qubo')).toThrow(/no place for a constant/);
});
