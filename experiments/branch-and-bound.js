// Two lower bounds for MAX-2-SAT from contradictory cycles, inside branch and bound.
//
//   node experiments/branch-and-bound.js [--quick] [--instances=10]
//
// Every instance is generated. As in the paper, each search starts from a local-search solution.
import { parseArgs } from 'node:util';
import { generate } from '@pincer/problems';
import { solve } from '@pincer/solver';

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    instances: { type: 'string', default: '10' },
  },
});
const seeds = Array.from({ length: flags.quick ? 1 : Number(flags.instances) }, (_, i) => i + 1);
const BOUNDERS = ['cycles', 'cycle-lp', 'propagation'];
const ROOT_BOUNDERS = ['cycles', 'resolution', 'propagation', 'sdp-bound'];
const LOCAL_SEARCH = `tabu(work=${flags.quick ? 3e5 : 3e6})`;

/** The paper's nodes on one instance of 100 variables for each number of clauses. */
const PAPER = [
  { clauses: 200, nodes: { cycles: 1, 'cycle-lp': 1 } },
  { clauses: 300, nodes: { cycles: 115, 'cycle-lp': 1 } },
  { clauses: 400, nodes: { cycles: 211, 'cycle-lp': 5 } },
  { clauses: 500, nodes: { cycles: 2959, 'cycle-lp': 31 } },
  { clauses: 600, nodes: { cycles: 10921, 'cycle-lp': 115 } },
];

/** A quick run shrinks every instance. */
function instance(clauses, maxWeight, seed) {
  const scale = flags.quick ? 0.3 : 1;
  const size = { variables: 100 * scale, clauses: Math.round(clauses * scale) };
  return generate('ksat', { k: 2, ...size, maxWeight, seed }).problem;
}

/** A work limit keeps the run on one thread, and makes it repeatable. */
const run = (problem, pipeline) => solve(problem, { pipeline, workLimit: 1e12 });

async function prove(problem, search) {
  const result = await run(problem, `${LOCAL_SEARCH} | ${search}`);
  if (result.status !== 'optimal') throw new Error(`${search} ended ${result.status}.`);
  return result;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function printHead(title, columns) {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

async function nodesByBounder(problem) {
  const results = [];
  for (const bounder of BOUNDERS) {
    results.push(await prove(problem, `branch-and-bound(bounder=${bounder}, alone=true)`));
  }
  if (results.some(({ objective }) => objective !== results[0].objective)) {
    throw new Error('The bounders disagree on an optimum.');
  }
  return results.map(({ stages }) => stages.at(-1).metrics.nodes ?? 1);
}

printHead("Median nodes, with the paper's in brackets", ['Clauses', ...BOUNDERS]);
for (const { clauses, nodes: paper } of PAPER) {
  const counts = [];
  for (const seed of seeds) counts.push(await nodesByBounder(instance(clauses, 1, seed)));
  const cells = BOUNDERS.map((bounder, i) => {
    const ours = median(counts.map((nodes) => nodes[i]));
    return bounder in paper ? `${ours} (${paper[bounder]})` : ours;
  });
  printRow([clauses, ...cells]);
}

const shares = ROOT_BOUNDERS.map(() => []);
for (const seed of seeds) {
  const problem = instance(1200, 10, seed);
  const { solution } = await prove(problem, 'branch-and-bound');
  for (const [i, bounder] of ROOT_BOUNDERS.entries()) {
    shares[i].push(Number((await run(problem, bounder)).lowerBound) / Number(solution.cost));
  }
}
printHead('Root bound ÷ optimum, 1,200 clauses of weight 1 to 10', ['Bounder', 'Median', 'Least']);
for (const [i, bounder] of ROOT_BOUNDERS.entries()) {
  printRow([bounder, median(shares[i]).toFixed(3), Math.min(...shares[i]).toFixed(3)]);
}
