// Two lower bounds for MAX-2-SAT from contradictory cycles, inside branch and bound.
//
//   node experiments/branch-and-bound.js [--quick] [--tables=seconds,spread,root] [--seconds=20]
//
// Every instance is generated. As in the paper, each search starts from a local-search solution.
import { parseArgs } from 'node:util';
import { generate } from '@pincer/problems';
import { solve } from '@pincer/solver';

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    tables: { type: 'string', default: 'seconds,spread,root' },
    seconds: { type: 'string', default: '20' },
  },
});
const ROOT_BOUNDERS = ['cycles', 'resolution', 'propagation', 'sdp-bound'];
const LOCAL_SEARCH = `tabu(work=${flags.quick ? 3e5 : 3e6})`;

/** The paper's nodes and seconds on one instance of 100 variables for each number of clauses. */
const PAPER = [
  { clauses: 200, mip: [5, 0.04], cycles: [1, 0.28], 'cycle-lp': [1, 1.52] },
  { clauses: 300, mip: [148, 0.18], cycles: [115, 1.04], 'cycle-lp': [1, 2.17] },
  { clauses: 400, mip: [4179, 2.9], cycles: [211, 3.19], 'cycle-lp': [5, 14.72] },
  { clauses: 500, mip: [57689, 47.3], cycles: [2959, 61.4], 'cycle-lp': [31, 200] },
  { clauses: 600, mip: [1029295, 1055], cycles: [10921, 266], 'cycle-lp': [115, 1583] },
];

const seedsUpTo = (count) => Array.from({ length: flags.quick ? 2 : count }, (_, i) => i + 1);
const searchBy = (method) =>
  method === 'mip' ? method : `branch-and-bound(bounder=${method}, alone=true)`;

/** A quick run shrinks every instance. */
function instance(clauses, maxWeight, seed) {
  const scale = flags.quick ? 0.2 : 1;
  const size = { variables: 100 * scale, clauses: Math.round(clauses * scale) };
  return generate('ksat', { k: 2, ...size, maxWeight, seed }).problem;
}

/** A work limit with no time limit makes a run repeatable. */
const UNTIMED = { workLimit: 1e13 };

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The limit is on CPU time, so other work on the machine changes little. */
async function search(problem, stage, limit = Infinity) {
  const before = cpuSeconds();
  const stopper = new AbortController();
  const watch = setInterval(() => cpuSeconds() - before > limit && stopper.abort(), 100);
  const options = { pipeline: `${LOCAL_SEARCH} | ${stage}`, signal: stopper.signal, ...UNTIMED };
  const result = await solve(problem, options).finally(() => clearInterval(watch));
  const isProved = result.status === 'optimal';
  if (!isProved && !stopper.signal.aborted) throw new Error(`${stage} ended ${result.status}.`);
  const nodes = result.stages.at(-1).metrics.nodes ?? 1;
  return { isProved, cost: result.objective, nodes, seconds: cpuSeconds() - before };
}

function quantile(values, part) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = part * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

const figure = (value) => value.toLocaleString('en');
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function printHead(title, columns) {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

/** A method that runs out of time is not tried on the larger formulas. */
async function printSeconds() {
  const methods = ['mip', 'cycles', 'cycle-lp', 'propagation'];
  const columns = methods.map((method) => `\`${method}\``);
  printHead("Nodes and CPU seconds, with the paper's in brackets", ['Clauses', ...columns]);
  const limit = Number(flags.seconds);
  const tooSlow = new Set();
  for (const paper of PAPER) {
    const problem = instance(paper.clauses, 1, 1);
    const optima = new Set();
    const cells = [];
    for (const method of methods) {
      const run = tooSlow.has(method) || (await search(problem, searchBy(method), limit));
      let ours = run === true ? '–' : `over ${limit} s`;
      if (run.isProved) {
        optima.add(run.cost);
        ours = `${figure(run.nodes)} in ${run.seconds.toFixed(2)} s`;
      } else tooSlow.add(method);
      const theirs = paper[method]?.map(figure).join(' in ');
      cells.push(theirs ? `${ours} (${theirs} s)` : ours);
    }
    if (optima.size > 1) throw new Error('The methods disagree on an optimum.');
    printRow([paper.clauses, ...cells]);
  }
}

async function printSpread() {
  printHead('The spread of the nodes of `cycles`', [
    ...['Clauses', 'Formulas', 'Least', 'Lower quartile', 'Median', 'Upper quartile', 'Most'],
    ...['Paper', 'Formulas at or below it'],
  ]);
  for (const { clauses, cycles } of PAPER) {
    const counts = [];
    for (const seed of seedsUpTo(clauses <= 400 ? 50 : 10)) {
      counts.push((await search(instance(clauses, 1, seed), searchBy('cycles'))).nodes);
    }
    const spread = [0, 0.25, 0.5, 0.75, 1].map((part) => Math.round(quantile(counts, part)));
    const fewer = counts.filter((nodes) => nodes <= cycles[0]).length;
    printRow([clauses, ...[counts.length, ...spread, cycles[0], fewer].map(figure)]);
  }
}

async function printRootBounds() {
  const shares = ROOT_BOUNDERS.map(() => []);
  for (const seed of seedsUpTo(10)) {
    const problem = instance(1200, 10, seed);
    const { cost } = await search(problem, 'branch-and-bound');
    for (const [i, pipeline] of ROOT_BOUNDERS.entries()) {
      shares[i].push((await solve(problem, { pipeline, ...UNTIMED })).bound / cost);
    }
  }
  const title = 'Root bound ÷ optimum, on ten formulas of 1,200 clauses with weights from 1 to 10';
  printHead(title, ['Bounder', 'Median', 'Least']);
  for (const [i, bounder] of ROOT_BOUNDERS.entries()) {
    printRow([`\`${bounder}\``, ...[0.5, 0].map((part) => quantile(shares[i], part).toFixed(3))]);
  }
}

const TABLES = { seconds: printSeconds, spread: printSpread, root: printRootBounds };
for (const name of flags.tables.split(',')) {
  if (!Object.hasOwn(TABLES, name)) {
    throw new Error(`There is no table "${name}". Choose from ${Object.keys(TABLES).join(', ')}.`);
  }
  await TABLES[name]();
}
