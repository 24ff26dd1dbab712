import { shapeOf } from '@pincer/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphOf, ising, maxCut, maxDicut, qubo, readProblem } from '../src/index.js';
import { allDigits, inputError, readTable, readWarned, tableOf } from './support.js';

const spin = (digit) => 2 * digit - 1;

test.each([
  ['maxCut', maxCut, 'maximize', (x, y) => x ^ y],
  ['maxDicut', maxDicut, 'maximize', (x, y) => x * (1 - y)],
  ['qubo', qubo, 'minimize', (x, y) => x * y],
  ['ising', ising, 'minimize', (x, y, isLoop) => (isLoop ? spin(x) : spin(x) * spin(y))],
])('%s has the right objective everywhere, in short soft clauses', (_, make, sense, term) => {
  const vertex = fc.integer({ min: 1, max: 4 });
  const edges = fc.array(fc.tuple(vertex, vertex, fc.integer({ min: -30, max: 30 })));
  fc.assert(
    fc.property(edges, fc.constantFrom(1, 10), (list, divisor) => {
      const problem = make(
        list.map(([i, j, weight]) => [i, j, weight / divisor]),
        { vertices: 4 },
      );
      const expected = Array.from(allDigits(4), (x) =>
        String(
          list.reduce((sum, [i, j, w]) => sum + w * term(x[i - 1], x[j - 1], i === j), 0) / divisor,
        ),
      );
      expect(tableOf(problem)).toEqual(expected);
      expect(shapeOf(problem.formula).isQuadratic).toBe(true);
      expect(problem.formula).toMatchObject({ variableCount: 4, objective: { sense } });
    }),
    { seed: 2, numRuns: 200 },
  );
});

const MATRIX = '%%MatrixMarket matrix';
/** The cuts of the path 1–2–3 whose edges weigh 1.5 and −2. */
const WEIGHTED = '0 1.5 -0.5 -2 -2 -0.5 1.5 0';
const UNWEIGHTED = '0 1 2 1 1 2 1 0';

test.each([
  ['3 2\n1 2 1.5\n2 3 -2\n', WEIGHTED],
  ['c a path\n# of two edges\n3\t2\n1 2\t1.5 # first\n\n 2  3 -2e0', WEIGHTED],
  ['3 4\n1 2 1\n2 1 0.5\n2 3 -2\n1 3 0\n', WEIGHTED],
  ['3,2,\n1,2,1.5\n2,3,-2\n,,\n', WEIGHTED],
  ['c path\np edge 3 2\ne 1 2\ne 2 3\n', UNWEIGHTED],
  ['P EDGE 3 4\nE 1 2\nE 2 1\nE 3 2\nE 2 3\n', UNWEIGHTED],
  ['p edge 3 2\ne 1 2 1.5\ne 2 1 1.5\ne 2 3 -2\n', WEIGHTED],
  [`${MATRIX} coordinate real symmetric\n% note\n3 3 2\n2 1 1.5\n3 2 -2\n`, WEIGHTED],
  [`${MATRIX} coordinate pattern general\n3 3 4\n1 2\n2 1\n2 3\n3 2\n`, UNWEIGHTED],
  [`${MATRIX} array real symmetric\n3 3\n0\n1.5\n0\n0\n-2\n0\n`, WEIGHTED],
  ['1 2\n2 3\n', UNWEIGHTED],
  ['3.0 2.0\n1.000e+00 2 1.5\n2E+00 3.0 -2\n', WEIGHTED],
  ['a,Zoë B\nZoe\u0308\u00a0B,d\nd,a\n', '0 2 2 2 2 2 2 0'],
  ['source,target,Remarks\n1,2,checked\n2,3,checked\n', UNWEIGHTED],
  ['1 0\n1 2\n', UNWEIGHTED],
  ['0 1 1.5\n1 2 -2\n', WEIGHTED],
  ['a c\nc b\n', UNWEIGHTED],
  ['u v\nv w\n', UNWEIGHTED],
  ["a b {'weight': 1.5}\nb c {'colour': 'red, dark', 'weight': np.float64(-2.0)}\n", WEIGHTED],
  ['0 1 {}\n1 2 {}\n', UNWEIGHTED],
  ['source,target\na,b\nb,c\n', UNWEIGHTED],
  ['left right\n1 2\n2 3\n', UNWEIGHTED],
  ['City A;City B;Trade\nNew York;Köln;1,5\nKöln;Rio;−2\n', WEIGHTED],
  ['from\tto\tweight\nNew York\tSan José, CR\t1.5\nSan José, CR\tRio\t-2\n', WEIGHTED],
  ['"a, ""x""",b,"1.5"\n"b", c ,-2\n', WEIGHTED],
  [',source,target,weight\n0,a,b,1.5\n1,b,c,-2\n', WEIGHTED],
  ['Weight,Source,Target,Type\n1.5,a,b,Undirected\n-2,b,c,Undirected\n', WEIGHTED],
])('reads the graph %j', async (text, table) => {
  const { problem, warnings } = await readWarned(text);
  expect([problem.kind, tableOf(problem).join(' '), warnings]).toEqual(['maxcut', table, []]);
});

test.each([
  ['2 2\n1 1 3\n1 2 -5\n', { name: 'a.sparse' }, '0 3 0 -7'],
  ['c note\np qubo 0 2 1 1\n0 0 3\n0 1 -5\n', {}, '0 3 0 -2'],
  [`${MATRIX} coordinate real symmetric\n2 2 2\n1 1 3\n2 1 -5\n`, { format: 'qubo' }, '0 3 0 -7'],
  [`${MATRIX} coordinate real general\n2 2 2\n1 2 -1\n2 1 -5\n`, { format: 'qubo' }, '0 0 0 -6'],
  ['2 2\n1 1 3\n1 2 -5\n', { format: 'ising' }, '-8 8 2 -2'],
  ['2 2\n1 1 3\n1 2 -5\n', { format: 'maxcut' }, '0 -5 -5 0'],
  ['2 2\n1 2 3\n2 1 4\n', { format: 'dicut' }, '0 3 4 0'],
  ['target,source\nb,a\n', { format: 'dicut' }, '0 1 0 0'],
  ['p edge 2 2\ne 1 2\ne 2 1\n', { format: 'dicut' }, '0 1 1 0'],
  [`${MATRIX} coordinate real symmetric\n2 2 1\n2 1 3\n`, { format: 'dicut' }, '0 3 3 0'],
  ['2 0\n', { format: 'maxcut' }, '0 0 0 0'],
])('reads %j with %j', async (text, options, table) => {
  expect(await readTable(text, options)).toBe(table);
});

test.each([
  ['3 5\n1 2 1\n2 3 1\n', /^f:1: the header gives 5 entries, but the file has 2/],
  ['2 2\n1 1 1\n1 2 1\n', /^f:1: loops never count/],
  ['a b 1\nb a 1\nb c 2\nc b 2\n', /^f:1: every pair is listed in both directions/],
  ['person,friend\na,b\nb,c\n', /^f:1: "person friend" is read as an edge/],
  ['3 2\n1 2 5\n2 3', /^f:3: this row has no weight/],
  ['source,target\n1,2\nn/a,2\n', /^f:3: "n\/a" is read as a name/],
  ['a,b,1\n#tag,b,1\n', /^f:2: this row is read as a comment/],
  ['a;b;1.200\n', /^f:1: the point in "1.200" is read as a decimal point/],
])('warns about %j', async (text, warning) => {
  expect((await readWarned(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['3 2\n1 2 1\n2 4 1\n', /^f:3: "4" is not a vertex: they run from 1 to 3/],
  ['3 2\n0 1\n1 2\n', /^f:2: "0" is not a vertex/],
  ['3 2\n1 2 1\n2', /^f:3: a row is two vertices/],
  ['3 2\n1 2 x\n2 3 1', /^f:2: the weight "x" is not a number/],
  ['a,b,x\nb,c,1\nc,d,nan\n', /^f:3: the weight "nan"/],
  ['5 1\n1 2\n2 3\n3 4\n', /^f:1: this row may be an edge or the header/],
  ['a;b;2,5\nb;d;1.200\n', /^f:2: the point in "1.200" may mark thousands/],
  ['a;b;1,234\n', /^f:1: the comma .* decimals or thousands/],
  ['a,b,1\n"b,c,1\n', /^f:2: a quotation mark/],
  ['source,target,length,width\na,b,1,2\n', /^f:1: the columns are not clear/],
  ['2000000000 1\n1 2 1\n', /^f:1: .*limit of 20000000/],
  ['p edge 2 2\ne 1 2 1\ne 2 1 2\n', /^f:3: this edge weighs 2 in this direction and 1/],
  ['p edge 2 1\nx 1 2\n', /^f:2: an edge is/],
  [`${MATRIX} coordinate complex general\n1 1 0\n`, /^f:1: the matrix must be real/],
  [`${MATRIX} coordinate real general\n2 3 0\n`, /^f:2: the matrix must be square/],
  ['p cnf 1 1\n1 0\n', /^f:1: the file holds clauses/],
  ['', /^f:1: the file holds no graph/],
])('refuses the graph %j', async (text, message) => {
  await expect(readProblem(text, { name: 'f', format: 'maxcut' })).rejects.toMatchObject(
    inputError(message),
  );
});

test('names in a Windows code page stay apart', async () => {
  expect((await readProblem(Buffer.from('é,è,1\nè,ê,1\n', 'latin1'))).names).toEqual([
    'é',
    'è',
    'ê',
  ]);
});

test('results speak of sides, names and spins', () => {
  const digits = Uint8Array.of(1, 0, 1);
  const named = maxCut([
    ['a', 'b', 0.5],
    ['b', 'c'],
  ]);
  expect(named.describe(digits)).toEqual({ names: ['a', 'b', 'c'], sides: [['b'], ['a', 'c']] });
  expect(
    maxCut([
      [3, 1],
      [1, 2],
    ]).describe(digits),
  ).toEqual({ sides: [[2], [1, 3]] });
  expect(
    ising([
      [1, 2],
      [2, 3],
    ]).describe(digits),
  ).toEqual({ spins: [1, -1, 1] });
  expect(graphOf(named)).toMatchObject({
    vertexCount: 3,
    to: Int32Array.of(1, 2),
    weights: Float64Array.of(0.5, 1),
  });
});

test('edges from code name the one at fault', () => {
  expect(() =>
    maxCut([
      [1, 2],
      [2, 3, Infinity],
    ]),
  ).toThrow(/edge 2: the weight "Infinity"/);
  expect(() => maxCut([['a', 'z']], { vertices: ['a', 'b'] })).toThrow(
    /edge 1: "z" is not a vertex/,
  );
  expect(() => maxCut([[1]])).toThrow(/edge 1: a vertex is a name or a number/);
});
