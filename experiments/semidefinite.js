// Matsui's three tables on the MAX-CUT algorithm of Goemans and Williamson.
// Usage: node experiments/semidefinite.js [DATA_FOLDER] [--quick]
// DATA_FOLDER holds sdplib/mcp124-1.txt and its fellows. Without it, generated graphs stand in.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createRandom, runPipeline } from '@pincer/core';
import { tabu } from '@pincer/local-search';
import { maxCut, readProblem } from '@pincer/problems';
import { johnson, sdp } from '@pincer/relaxations';
import { hyperplane, sample } from '@pincer/rounding';
import { printTable } from './local-search/measure.js';

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder] = positionals;
const plugins = [sdp, hyperplane, tabu, johnson, sample];
const fewer = (items) => (values.quick ? items.slice(0, 2) : items);
const tries = values.quick ? 20 : 10_000;

/** Name, vertices, edges, and the paper's bound and its random, hyperplane and tabu ratios. */
const SDPLIB = [
  ['mcp124-1', 124, 149, 141.9905, 0.6761, 0.9648, 0.9648],
  ['mcp124-2', 124, 318, 269.8802, 0.704, 0.9374, 0.9485],
  ['mcp124-3', 124, 620, 467.7501, 0.7781, 0.947, 0.9534],
  ['mcp124-4', 124, 1271, 864.4119, 0.8052, 0.9625, 0.9648],
  ['mcp250-1', 250, 331, 317.2643, 0.6303, 0.9518, 0.9612],
  ['mcp250-2', 250, 612, 531.9301, 0.6612, 0.9516, 0.9438],
  ['mcp250-3', 250, 1283, 981.1726, 0.7318, 0.9244, 0.9448],
  ['mcp250-4', 250, 2421, 1681.96, 0.7712, 0.9454, 0.9567],
];

/** Vertices, density, and the paper's seconds and megabytes. */
const SIZES = [
  [124, 0.02, 3, 5],
  [250, 0.01, 22.3, 20],
  [500, 0.01, 208, 79],
  [1000, 0.05, 2989, 314],
];

/** Each pair of vertices is an edge of weight 1 with the same chance. */
function randomGraph(vertices, density, seed = 1) {
  const random = createRandom(seed);
  const edges = [];
  for (let u = 0; u < vertices; u++) {
    for (let v = 0; v < u; v++) if (random.float() < density) edges.push([u, v]);
  }
  return maxCut(edges);
}

async function run(graph, pipeline) {
  const result = await runPipeline(graph, pipeline, { plugins, workLimit: 1e9 });
  return Object.assign({}, ...result.stages.map((stage) => stage.metrics), result);
}

async function roundingRow(vertices, density) {
  const seeds = fewer([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  let [best, mean] = [0, 0];
  for (const seed of seeds) {
    const result = await run(randomGraph(vertices, density, seed), 'sdp | hyperplane(trials=50)');
    best += result.objective / result.relaxation / seeds.length;
    mean += result.expected / result.relaxation / seeds.length;
  }
  return [vertices, density, mean.toFixed(4), best.toFixed(4)];
}

async function comparisonRow([name, vertices, edges, bound, ...ratios]) {
  const graph = folder
    ? await readProblem(readFileSync(join(folder, 'sdplib', `${name}.txt`)), { format: 'maxcut' })
    : randomGraph(vertices, (2 * edges) / vertices / (vertices - 1));
  const results = [
    await run(graph, `johnson | sample(trials=${tries})`),
    await run(graph, `sdp(tolerance=0.00001) | hyperplane(trials=${tries})`),
    await run(graph, `sdp | hyperplane | tabu(work=${1000 * tries})`),
  ];
  const { relaxation } = results[1];
  const cells = results.map(
    ({ objective }, i) => `${(objective / relaxation).toFixed(4)} (${ratios[i].toFixed(4)})`,
  );
  return [folder ? name : `like ${name}`, `${relaxation.toFixed(3)} (${bound})`, ...cells];
}

async function effortRow([vertices, density, paperSeconds, paperMegabytes]) {
  const { seconds, sweeps, rank } = await run(randomGraph(vertices, density), 'sdp');
  const megabytes = (Float32Array.BYTES_PER_ELEMENT * rank * vertices) / 1e6;
  const time = `${seconds.toFixed(3)} (${paperSeconds})`;
  return [vertices, density, sweeps, rank, time, `${megabytes.toFixed(2)} (${paperMegabytes})`];
}

async function rowsOf(cases, makeRow) {
  const rows = [];
  for (const item of fewer(cases)) rows.push(await makeRow(item));
  return rows;
}

const shapes = [50, 100, 200].flatMap((vertices) => [0.1, 0.5].map((p) => [vertices, p]));
console.log("The paper's figures are in brackets.\n");
printTable(
  'Cut ÷ bound on random graphs (best of 50 in the paper: 0.92 to 0.97)',
  ['Vertices', 'Density', 'Expected', 'Best of 50'],
  await rowsOf(shapes, (shape) => roundingRow(...shape)),
);
printTable(
  'Cut ÷ bound for three methods',
  ['Graph', 'Certified bound', 'Random', 'Hyperplane', 'Tabu'],
  await rowsOf(SDPLIB, comparisonRow),
);
printTable(
  'The cost of the relaxation',
  ['Vertices', 'Density', 'Sweeps', 'Rank', 'Seconds', 'MB of vectors (MB in all)'],
  await rowsOf(SIZES, effortRow),
);
