import { createRandom, shuffle } from '@pincer/core';
import { hamiltonianCycle } from '@pincer/problems';
import { meanSteps, measure, printTable, rounded } from './measure.js';
import { numberedFormula } from './numbered.js';

/** Vertices, edges, and the paper's variables, clauses and mean steps. */
const EDGE_POSITION = [
  [3, 5, 15, 138, 28.64],
  [4, 6, 24, 507, 82.61],
  [4, 8, 32, 1317, 166.81],
];
const COMPACT = [
  [3, 5, 4, 4, 2.78],
  [4, 6, 9, 23, 11.58],
  [4, 8, 9, 22, 11.23],
  [10, 20, 36, 435, 89.24],
  [10, 40, 36, 420, 73.47],
  [10, 80, 36, 381, 73.89],
  [15, 100, 56, 1447, 149.02],
  [15, 200, 56, 1353, 177.13],
];

/** A hidden cycle and then random edges, which may be parallel, as in the paper. */
function drawEdges(vertices, edgeCount, seed) {
  const random = createRandom(seed);
  const order = shuffle(
    Array.from({ length: vertices }, (_, i) => i + 1),
    random,
  );
  return Array.from({ length: edgeCount }, (_, edge) => {
    const from = edge < vertices ? edge : random.below(vertices);
    const stride = edge < vertices ? 1 : 1 + random.below(vertices - 1);
    return [order[from], order[(from + stride) % vertices]];
  });
}

/** The mean size of the graphs' formulas, and the mean steps of `descent` on them. */
async function measureGraphs(encode, vertices, edges, { count, workLimit }) {
  let variables = 0;
  let clauses = 0;
  const make = (seed) => {
    const formula = encode(drawEdges(vertices, edges, seed));
    variables += formula.variableCount;
    clauses += formula.clauseCount;
    return formula;
  };
  const steps = meanSteps(await measure(make, 'descent', count, 50 * workLimit));
  return { variables: rounded(variables / count), clauses: rounded(clauses / count), steps };
}

function besidePaper({ variables, clauses, steps }, paper) {
  return [variables, clauses, steps].map((ours, i) => `${ours} (${paper[i].toLocaleString('en')})`);
}

export async function printCycleTables(effort) {
  const header = ['Vertices, edges', 'Variables', 'Clauses', 'Steps'];
  const rows = [];
  for (const [vertices, edges, ...paper] of EDGE_POSITION) {
    const encode = (graph) =>
      hamiltonianCycle(graph, { encoding: 'edge-position', vertices }).formula;
    const ours = await measureGraphs(encode, vertices, edges, effort);
    rows.push([`${vertices}, ${edges}`, ...besidePaper(ours, paper)]);
  }
  printTable('Hamiltonian cycles by `edge-position`: `descent`', header, rows);

  const compactRows = [];
  for (const [vertices, edges, ...paper] of COMPACT) {
    const measureWith = (steps) =>
      measureGraphs((graph) => numberedFormula(vertices, graph, steps), vertices, edges, effort);
    const thinned = await measureWith(2);
    const cells = [...besidePaper(await measureWith(), paper), thinned.clauses, thinned.steps];
    compactRows.push([`${vertices}, ${edges}`, ...cells]);
  }
  const title = 'Hamiltonian cycles by the compact encoding with D = N: `descent`';
  printTable(title, [...header, 'Clauses, thinned', 'Steps, thinned'], compactRows);
}
