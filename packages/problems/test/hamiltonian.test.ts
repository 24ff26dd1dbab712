import { completeTaskNow, costOf, createRandom, runPipeline } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { expect, test } from 'vitest';
import { Counter } from '../src/hamiltonian/counter.js';
import {
  generate,
  hamiltonianCycle,
  readProblem,
  readSolution,
  subtourCuts,
} from '../src/index.js';
import { inputError } from './support.js';

const ENCODINGS = ['successor', 'edge-position', 'compact-1', 'compact-2', 'compact-3'];

function pairsOf(n) {
  return Array.from({ length: n }, (_, j) =>
    Array.from({ length: j }, (_, i) => [i + 1, j + 1]),
  ).flat();
}

/** One spelling for a cycle and its reverse, both from vertex 1. */
function keyOf(cycle) {
  return [cycle.slice(1).join(), cycle.slice(1).reverse().join()].sort()[0];
}

function trueCycles(n, edges, fixed = []) {
  const joins = (list, u, v) => list.some(([a, b]) => (a === u && b === v) || (a === v && b === u));
  const found = new Set();
  const extend = (path) => {
    const steps = path.map((vertex, i) => [vertex, path[(i + 1) % n]]);
    if (
      path.length === n &&
      joins(edges, path.at(-1), 1) &&
      fixed.every(([u, v]) => joins(steps, u, v))
    ) {
      found.add(keyOf(path));
    }
    for (let v = 2; v <= n; v++)
      if (!path.includes(v) && joins(edges, path.at(-1), v)) extend([...path, v]);
  };
  if (n >= 3) extend([1]);
  return [...found].sort();
}

/** The cycles of all the models. Each must also encode back to a model. */
function modelCycles(problem) {
  const { formula } = problem;
  const solver = new SatSolver(formula.variableCount);
  const found = new Set();
  completeTaskNow(solver.addHardClauses(formula));
  while (!formula.contradictory && completeTaskNow(solver.solve()) === 'satisfiable') {
    const model = solver.readModel(new Uint8Array(formula.variableCount));
    const { cycle } = problem.describe(model);
    const { assignment } = readSolution(JSON.stringify({ cycle: cycle.toReversed() }), problem);
    if (costOf(formula, assignment) !== 0n) throw new Error(`${cycle} does not encode to a model`);
    found.add(keyOf(cycle));
    solver.addClause(Array.from(model, (value, variable) => 2 * variable + value));
  }
  return [...found].sort();
}

function randomGraph(seed, n, edgeCount) {
  const random = createRandom(seed);
  const edges = Array.from({ length: edgeCount }, () => [1 + random.below(n), 1 + random.below(n)]);
  return { edges, fixed: edges.slice(0, Math.max(0, random.below(5) - 2)) };
}

test.each(ENCODINGS)(
  'the models of %s are the cycles, on every graph of up to five vertices',
  (encoding) => {
    for (let n = 0; n <= 5; n++) {
      const pairs = pairsOf(n);
      for (let mask = 0; mask < 2 ** pairs.length; mask++) {
        const edges = pairs.filter((_, i) => (mask >> i) & 1);
        expect(modelCycles(hamiltonianCycle(edges, { vertices: n, encoding }))).toEqual(
          trueCycles(n, edges),
        );
      }
    }
  },
);

test.each(ENCODINGS)('%s honours parallel edges, loops and fixed edges', (encoding) => {
  for (let seed = 0; seed < 60; seed++) {
    const n = 3 + (seed % 4);
    const { edges, fixed } = randomGraph(seed, n, 2 * n + 1);
    expect(modelCycles(hamiltonianCycle(edges, { vertices: n, fixed, encoding }))).toEqual(
      trueCycles(n, edges, fixed),
    );
  }
});

test('successor excludes the subtours of larger graphs', () => {
  const wheel = [...Array(8).keys()].flatMap((i) => [
    [1, i + 2],
    [i + 2, ((i + 1) % 8) + 2],
  ]);
  expect(modelCycles(hamiltonianCycle(wheel))).toEqual(trueCycles(9, wheel));
  for (let seed = 0; seed < 60; seed++) {
    const { edges, fixed } = randomGraph(seed, 10, 27);
    expect(modelCycles(hamiltonianCycle(edges, { vertices: 10, fixed }))).toEqual(
      trueCycles(10, edges, fixed),
    );
  }
});

test.each([2, 3, 5, 7, 13, 43, 85, 1303, 2605, 170_000])(
  'a counter for %i steps does not come round early',
  (length) => {
    const counter = new Counter(length);
    let bits = counter.start();
    let steps = 0;
    do bits = counter.step(bits);
    while (++steps < length && bits.includes(0));
    expect(steps).toBe(length);
  },
);

const PETERSEN = [0, 1, 2, 3, 4].flatMap((i) => [
  [i, (i + 1) % 5],
  [i, i + 5],
  [i + 5, ((i + 2) % 5) + 5],
]);

function cutSubtours(problem, parity = false) {
  return runPipeline(problem, `subtour-cuts(parity=${parity})`, {
    plugins: [subtourCuts(() => new SatSolver())],
  });
}

test.each(ENCODINGS)('the Petersen graph has no model in %s', (encoding) => {
  expect(modelCycles(hamiltonianCycle(PETERSEN, { encoding }))).toEqual([]);
});

test('subtour cuts find a cycle exactly when there is one', async () => {
  expect((await cutSubtours(hamiltonianCycle(PETERSEN))).status).toBe('infeasible');
  for (let seed = 0; seed < 250; seed++) {
    const n = 3 + (seed % 12);
    const { edges, fixed } = randomGraph(seed, n, Math.round((2 + (seed % 5) / 2) * n));
    const problem = hamiltonianCycle(edges, { vertices: n, fixed });
    const solver = new SatSolver();
    completeTaskNow(solver.addHardClauses(problem.formula));
    const exists = completeTaskNow(solver.solve()) === 'satisfiable';
    for (const parity of [false, true]) {
      expect((await cutSubtours(problem, parity)).status).toBe(exists ? 'optimal' : 'infeasible');
    }
  }
});

test.each([
  [1000, 2000],
  [40, 500],
])('subtour cuts solve %i vertices with %i edges', async (vertices, edges) => {
  const { problem } = generate('hamiltonian', { vertices, edges });
  const { solution } = await cutSubtours(problem);
  expect(new Set(problem.describe(solution.assignment).cycle).size).toBe(vertices);
});

test.each(ENCODINGS)('a copy of a formula in %s still holds the graph', async (encoding) => {
  const statuses = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const n = 3 + (seed % 5);
    const { edges, fixed } = randomGraph(seed, n, 2 * n + (seed % 4));
    const problem = hamiltonianCycle(edges, { vertices: n, fixed, encoding });
    const { status, solution } = await cutSubtours(structuredClone(problem.formula));
    const cycles = [...trueCycles(n, edges, fixed)];
    statuses.add(status);
    expect(problem.formula.structure).toBeUndefined();
    expect(status, `seed ${seed}`).toBe(cycles.length > 0 ? 'optimal' : 'infeasible');
    if (solution) expect(cycles).toContain(keyOf(problem.describe(solution.assignment).cycle));
  }
  expect(statuses.size).toBe(2);
});

test.each(ENCODINGS)(
  'a cycle is written in %s with work in proportion to the clauses',
  async (encoding) => {
    const edges = Array.from({ length: 48 }, (_, i) => [i % 24, (i < 24 ? i + 1 : 7 * i + 3) % 24]);
    const { formula } = hamiltonianCycle(edges, { encoding });
    const { status, work } = await cutSubtours(formula);
    expect(status).toBe('optimal');
    expect(work).toBeLessThan(3e5 + 8 * formula.literals.length);
  },
);

test('a cycle on two vertices takes two edges, and on one a loop', () => {
  expect(
    modelCycles(
      hamiltonianCycle([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toEqual(['2']);
  expect(modelCycles(hamiltonianCycle([[1, 1]]))).toEqual(['']);
});

test('the encodings of the paper have its numbers of variables', () => {
  expect(hamiltonianCycle(pairsOf(4), { encoding: 'edge-position' }).size).toBe(24);
  expect(hamiltonianCycle(pairsOf(10), { encoding: 'compact' }).size).toBe(36);
});

test.each(ENCODINGS.slice(1))('%s is refused for a large graph', (encoding) => {
  const edges = Array.from({ length: 6000 }, (_, i) => [i % 3000, (i + 1 + (i >= 3000)) % 3000]);
  expect(() => hamiltonianCycle(edges, { encoding })).toThrow(
    /needs about .* use the encoding successor/,
  );
});

const HCP = 'NAME : k4\nCOMMENT : complete\nTYPE : HCP\nDIMENSION : 4\n';
const EDGE_LIST = `${HCP}EDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n`;

test.each([
  [`${EDGE_LIST}-1\nEOF\n`, ['2,3,4', '2,4,3', '3,2,4']],
  [`${EDGE_LIST}-1\nFIXED_EDGES :\n1 2\n3 1\n-1\nEOF`, ['2,4,3']],
  [`${EDGE_LIST.toLowerCase()}-1\nfixed_edges_section\n1 2 1 4 -1`, ['2,3,4']],
  [
    `${HCP}EDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 4 -1\n3 2 4 -1\n2 1 -1\n-1\n`,
    ['2,3,4'],
  ],
])('reads the TSPLIB file %j', async (text, cycles) => {
  expect(modelCycles(await readProblem(text))).toEqual(cycles);
});

test.each([
  [EDGE_LIST, /^f:12: .*cut off/],
  [`${EDGE_LIST}1 5\n-1\n`, /^f:13: "5" is not a vertex/],
  [
    `${HCP}EDGE_DATA_SECTION\n1 2\n-1\nFIXED_EDGES\n1 3\n-1\n`,
    /fixed edge between 1 and 3 is not in/,
  ],
  [HCP.replace('HCP', 'TSP'), /^f:3: the TYPE must be HCP/],
])('refuses the TSPLIB file %j', async (text, message) => {
  await expect(readProblem(text, { name: 'f' })).rejects.toMatchObject(inputError(message));
});

test('any graph can be read as a Hamiltonian problem, with its names', async () => {
  const problem = await readProblem('a b\nb c\nc a\n', { format: 'hamiltonian' });
  const { solution } = await cutSubtours(problem);
  expect(problem.describe(solution.assignment).cycle.toSorted()).toEqual(['a', 'b', 'c']);
});
