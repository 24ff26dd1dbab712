import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMATS, readAs, readProblem } from '../src/index.js';
import { inputError, readTable, readWarned, tableOf } from './support.js';

/** The cuts of the path 1–2–3, with the weights 1.5 and −2, and with none. */
const WEIGHTED = '0 1.5 -0.5 -2 -2 -0.5 1.5 0';
const UNWEIGHTED = '0 1 2 1 1 2 1 0';
const MATRIX = '%%MatrixMarket matrix coordinate';
const STAMP = '#save.py\n# GMT Mon Jan  5 10:00:00 2026\n#\n';
const HCP = 'TYPE : HCP\nDIMENSION : 3\nDISPLAY_DATA_TYPE : TWOD_DISPLAY\n';

const graphml = (body, keys = '<key id="w" for="edge" attr.name="weight"/>') =>
  `<?xml version="1.0"?>\n<graphml>\n${keys}\n<graph edgedefault="undirected">\n${body}\n</graph>\n</graphml>\n`;
const edge = (from, to, weight) =>
  `<edge source="${from}" target="${to}">${weight ? `<data key="w">${weight}</data>` : ''}</edge>`;
const PATH = graphml(`${edge('a', 'b', 1.5)}\n${edge('b', 'c', -2)}`);
const DEFAULTED = '<key id="w" attr.name="Edge Weight"><default>-2</default></key>';

const READ = [
  ['f.adjlist', '1 2\n2 3\n3\n', 'adjacency list', UNWEIGHTED],
  ['f.adjlist', '1: 2\n2: 1 3\n3: 2\n', 'adjacency list', UNWEIGHTED],
  ['f.adjlist', 'New York\nRio,New York,Oslo\n', 'adjacency list', UNWEIGHTED],
  ['f', `${STAMP}1 0 2\n0\n2\n`, 'adjacency list', UNWEIGHTED],
  ['f', PATH, 'GraphML', WEIGHTED],
  ['f', graphml(edge(1, 2, 1.5) + edge(2, 3), DEFAULTED), 'GraphML', WEIGHTED],
  ['f', graphml(edge(1, 2) + edge(2, 3), ''), 'GraphML', UNWEIGHTED],
  ['f', '(0, 0) (0, 1) 1.5\n(0, 1) (1, 1) -2\n', 'edge list', WEIGHTED],
  ['f', '(0, 0),(0, 1),1.5\n(0, 1),(1, 1),-2\n', 'edge list', WEIGHTED],
  ['f', "((0, 1), 'a') (0, 1) {}\n(0, 1) x {}\n", 'edge list', UNWEIGHTED],
  ['f', 'Paris (FR),Rio (BR)\nRio (BR),Oslo\n', 'edge list', UNWEIGHTED],
  ['f', '0 1.5 0\n1.5 0 -2\n0 -2 0\n', 'dense matrix', WEIGHTED],
  ['f', ',a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n', 'dense matrix', UNWEIGHTED],
  ['f', '\ta\tb\tc\na\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n', 'dense matrix', UNWEIGHTED],
  ['f.gset', '3 2\n1 2\n2 3\n', 'Gset', UNWEIGHTED],
  ['f', `${MATRIX} unsigned-integer symmetric\n3 3 2\n2 1 1\n3 2 1\n`, 'Matrix Market', UNWEIGHTED],
  ['f', `${MATRIX} real symmetric\n3 3 2\n2 1 1.5D+00\n3 2 -.2d1\n`, 'Matrix Market', WEIGHTED],
];

test.each(READ)('reads %s, which holds %j', async (name, text, layout, table) => {
  const { problem, warnings } = await readWarned(text, { name });
  expect([tableOf(problem).join(' '), warnings]).toEqual([table, []]);
  expect(readAs(problem)).toEqual({ layout, size: { vertices: 3, edges: 2 } });
});

test('a matrix whose rows all end in 0 is not taken for clauses', async () => {
  const problem = await readProblem('0 1 1 0\n1 0 0 0\n1 0 0 0\n0 0 0 0\n');
  expect([problem.kind, problem.size]).toEqual(['maxcut', 4]);
});

test('clauses over several lines are not taken for a matrix', async () => {
  expect(await readTable('5 1 2 1\n2 0 3 -1\n0\n')).toBe('5 3 0 3');
});

test('GraphML keeps lone nodes, entities, and both arcs of an undirected edge', async () => {
  const text = graphml(`<node id="R&amp;D"/>${edge('a', 'b', 3)}`);
  expect((await readProblem(text)).names).toEqual(['R&D', 'a', 'b']);
  expect(await readTable(text, { format: 'dicut' })).toBe('0 0 3 3 3 3 0 0');
  const directed = text.replace('"undirected"', '"directed"');
  expect(await readTable(directed, { format: 'dicut' })).toBe('0 0 3 3 0 0 0 0');
});

test('TSPLIB may say how to draw its graph', async () => {
  const text = `${HCP}EDGE_DATA_SECTION\n1 2\n2 3\n-1\nDISPLAY_DATA_SECTION\n1 0.5 -1\n2 1 1\n3 2 2\n`;
  expect(await readTable(text, { format: 'maxcut' })).toBe(UNWEIGHTED);
});

test('a header may have no counts', async () => {
  expect(await readTable('p cnf\n1 2 0\n-1 0\n-2 0\n')).toBe('1 1 1 2');
});

test.each([
  ['f.edgelist', '2 1\n1 2\n', '0 2 2 0', /read as an edge, though it fits as "n m"/],
  ['f.txt', '2 1\n1 2\n', '0 1 1 0', /read as the header "n m"/],
  ['f', 'c1 c2 1.5\nc2 c3 -2\n', WEIGHTED, /read as edges, not as comments/],
  ['f.wcnf', 'c1 c2 5\n', '0', /no clauses: every line is a comment/],
  ['f', 'c a note\n# another\n', '0', /no clauses: every line is a comment/],
  ['f', 'Ann,Bob\nBob,ann\n', UNWEIGHTED, /"Ann" and "ann" are read as two vertices/],
  ['f.csv', 'source,target\n', '0', /there are no edges/],
  ['f', 'source,target,weight\na,b,\nb,d,\n', UNWEIGHTED, /column of weights is empty/],
  ['f', '', '0', /there are no clauses$/],
  ['f', 'p edge 3 2\nn 1 7\nn 2 7\ne 1 2\ne 2 3\n', UNWEIGHTED, /^f:2: the "n" lines/],
  ['f', graphml(`${edge(1, 2, 1)}\n${edge(2, 3)}`), UNWEIGHTED, /^f:6: this edge has no weight/],
  [
    'f',
    graphml(edge(1, 2, 5), '<key id="w" for="edge" attr.name="cost" attr.type="int"/>'),
    '0 1 1 0',
    /to use "cost", name it "weight"/,
  ],
])('reads %s, which holds %j, with a warning', async (name, text, table, warning) => {
  const { problem, warnings } = await readWarned(text, { name });
  expect([tableOf(problem).join(' '), warnings]).toEqual([table, [expect.stringMatching(warning)]]);
});

test.each([
  ['cases/small.wcnf', /looks like a path/],
  ['C:\\data\\ring', /looks like a path/],
  ['my graph.csv', /looks like a path/],
  [PATH.slice(0, -12), /XML is cut off or broken/],
  [graphml(edge(1, 2, 'NaN')), /^input:5: the weight "NaN"/],
  [graphml('<hyperedge/>'), /hyperedge/],
  [graphml('</graph><graph>'), /second graph/],
  [graphml('<a>'.repeat(200)), /nest past the limit/],
  [graphml('<node id="&a;"/>').replace('\n', '<!DOCTYPE g [<!ENTITY a "b">]>'), /undefined entity/],
  ['0 1 1 1\n1 0 1 1\n1 1 0 1\n', /^input:3: the matrix ends after 3 of 4 rows/],
  ['0 1 1 1\n1 0 1 1\n1 1 0\n1 1 1 0\n', /^input:3: a row of this matrix has 4 numbers, not 3/],
  ['0 1 1 1\n2 0 1 1\n1 1 0 1\n1 1 1 0\n', /^input:2: this edge weighs 2/],
  ['(7),7,3\n9,(8),6\n2,3,4\n', /^input:1: the weight "\(7\)"/],
  [`${STAMP}1 1\n2 {}\n`, /multiline adjacency list/],
])('refuses %j', async (text, message) => {
  await expect(readProblem(text)).rejects.toMatchObject(inputError(message));
});

test('mangled layouts give a problem, or an error with its place', async () => {
  const scrap = fc.constantFrom(...'\n ,;:"()<>/&#-.019e', '', '1e400', '9999999999', '<edge/>');
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(4), scrap), { maxLength: 4 });
  const format = fc.option(fc.constantFrom(...FORMATS), { nil: undefined, freq: 2 });
  const sample = fc.constantFrom(
    ...READ,
    ['f', '# vartype=SPIN\n0 0 1\n0 1 -2\n'],
    ['f', '# ObjectiveOffset 2\n2 1\n1 2 3\n'],
  );
  await fc.assert(
    fc.asyncProperty(sample, edits, format, async ([name, clean], list, format) => {
      const text = list.reduce((text, [place, cut, insert]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + insert + text.slice(at + cut);
      }, clean);
      await readProblem(text, { name, format }).then(
        ({ formula, size }) => expect(formula.variableCount).toBeGreaterThanOrEqual(size),
        (error) => expect(error).toMatchObject(inputError(/^f[.\w]*:\d+: \S/)),
      );
    }),
    { seed: 5, numRuns: 2000 },
  );
});
