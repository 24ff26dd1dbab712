import { createRandom, shuffle } from '@pincer/core';
import { hamiltonianCycle } from '@pincer/problems';
import { meanSteps, measure, printTable, rounded } from './measure.js';

const WORK_LIMIT = 2e8;

/** Encoding, vertices, edges, and the paper's variables and mean steps. */
const CASES = [
  ['edge-position', 3, 5, 15, '29'],
  ['edge-position', 4, 6, 24, '83'],
  ['edge-position', 4, 8, 32, '167'],
  ['compact', 3, 5, 4, '2.8'],
  ['compact', 4, 6, 9, '11.6'],
  ['compact', 4, 8, 9, '11.2'],
  ['compact', 10, 20, 36, '67 to 94'],
  ['compact', 10, 80, 36, '67 to 94'],
  ['compact', 15, 100, 56, '149 to 177'],
  ['compact', 15, 200, 56, '149 to 177'],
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

export async function printCycleTable({ count: smallCount }) {
  const rows = [];
  for (const [encoding, vertices, edges, paperVariables, paperSteps] of CASES) {
    // The larger graphs give millions of literals, so they get a tenth of the runs.
    const count = vertices < 10 ? smallCount : Math.floor(smallCount / 10);
    if (count === 0) continue;
    let variables = 0;
    const make = (seed) => {
      const problem = hamiltonianCycle(drawEdges(vertices, edges, seed), { encoding, vertices });
      variables += problem.formula.variableCount;
      return problem;
    };
    const totals = await measure(make, 'descent', count, WORK_LIMIT);
    rows.push([
      `\`${encoding}\``,
      `${vertices}, ${edges}`,
      count,
      `${rounded(variables / count)} (${paperVariables})`,
      `${meanSteps(totals)} (${paperSteps})`,
    ]);
  }
  const header = ['Encoding', 'Vertices, edges', 'Graphs', 'Mean variables', 'Mean steps'];
  printTable('Hamiltonian cycles: `descent`', header, rows);
}
