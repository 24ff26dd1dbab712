// Hanada and Hirayama, "An Effect of the Bundle Method in Multi-MaxSAT".
//
//   node experiments/decomposition.js [--quick] [--seconds=30] [--threads=1] [--instances=2]
//                                     [--tables=duals,calls,partitioners,branching]
//
// Quality is the proven lower bound ÷ the best known cost. Every instance is generated.
import { parseArgs } from 'node:util';
import { generate } from '@pincer/problems';
import { solve } from '@pincer/solver';

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    seconds: { type: 'string', default: '30' },
    threads: { type: 'string', default: '1' },
    instances: { type: 'string', default: '2' },
    tables: { type: 'string', default: 'duals,calls,partitioners,branching' },
  },
});
const { quick } = flags;
const limits = quick
  ? { workLimit: 2e7 }
  : { timeLimit: Number(flags.seconds), threads: Number(flags.threads) };
const seeds = Array.from({ length: quick ? 1 : Number(flags.instances) }, (_, i) => i + 1);
const DUALS = ['bundle', 'cutting-plane', 'subgradient'];
const EQUAL_CALLS = quick ? 5 : 20;

/** A quick run shrinks every instance. */
const sized = (size) => (quick ? Math.ceil(size / 5) : size);

function family(label, generator, { variables, clauses, ...rest }) {
  const options = { variables: sized(variables), clauses: sized(clauses), maxWeight: 10, ...rest };
  return { label, make: (seed) => generate(generator, { ...options, seed }).problem };
}

const TWO = family('MAX-2-SAT', 'ksat', { k: 2, variables: 100, clauses: 1200 });
const THREE = family('MAX-3-SAT', 'ksat', { k: 3, variables: 70, clauses: 700 });
const [TEN, TWENTY, THIRTY] = [5, 10, 15].map((shared) =>
  family(`Blocks, ${2 * shared}% shared`, 'block', {
    variables: 50,
    clauses: 500,
    shared: sized(shared),
  }),
);

/** The paper's quality with each of `DUALS`, and on one instance with each partitioner. */
const ROWS = [
  { family: TWO, parts: 2, duals: [0.9335, 0.8053, 0.9337], partitioners: [0.94, 0.89] },
  { family: TWO, parts: 3, duals: [0.8994, 0.6897, 0.8956], partitioners: [0.9, 0.77] },
  { family: TWO, parts: 4, duals: [0.7705, 0.4444, 0.7638], partitioners: [0.77, 0.66] },
  { family: TWO, parts: 5, duals: [0.8138, 0.4922, 0.8064], partitioners: [0.81, 0.7] },
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: a measured figure
  { family: TWO, parts: 10, duals: [0.707, 0.3173, 0.6984], partitioners: [0.7, 0.2] },
  { family: THREE, parts: 2, duals: [0.6054, 0.37, 0.5949], partitioners: [0.44, 0.34] },
  { family: THREE, parts: 3, duals: [0.342, 0.1098, 0.3113], partitioners: [0.19, 0.03] },
  { family: THREE, parts: 4, duals: [0.0902, 0.0026, 0.0334], partitioners: [0.02, 0] },
  { family: THREE, parts: 5, duals: [0.1105, 0.0146, 0.0364], partitioners: [0.05, 0] },
  { family: THREE, parts: 10, duals: [0.0068, 0, 0], partitioners: [0, 0] },
  { family: TEN, parts: 10, duals: [0.9629, 0.8384, 0.9539] },
  { family: TWENTY, parts: 10, duals: [0.8561, 0.6991, 0.8355] },
  { family: THIRTY, parts: 10, duals: [0.7444, 0.5798, 0.7163] },
].filter((row) => !quick || row.parts === 2 || row.family === THIRTY);

const remembered = new Map();

function once(key, compute) {
  if (!remembered.has(key)) remembered.set(key, compute());
  return remembered.get(key);
}

/** Each run starts from the best solution of a long local search, so all share one reference. */
async function run({ label, make }, seed, pipeline) {
  const problem = make(seed);
  const known = await once(`${label} ${seed}`, () =>
    solve(problem, { pipeline: 'weighting', workLimit: quick ? 1e6 : 1e8 }),
  );
  return solve(problem, { pipeline, start: known.assignment, ...limits });
}

function quality({ family, parts }, options) {
  const pipeline = `lagrangian(parts=${parts}, ${options})`;
  return once(`${family.label} ${pipeline}`, async () => {
    let sum = 0;
    for (const seed of seeds) {
      const { bound, objective, stages } = await run(family, seed, pipeline);
      const failed = stages.find((stage) => stage.outcome === 'failed');
      if (failed) throw new Error(`${pipeline} failed: ${failed.message}`);
      sum += objective === 0 ? 1 : bound / objective;
    }
    return (sum / seeds.length).toFixed(4);
  });
}

/** A column is a heading, the options of `lagrangian`, and the paper's figure for a row. */
async function printTable(title, rows, columns) {
  const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
  const headings = ['Instances', 'k', ...columns.map(([heading]) => heading)];
  console.log(`\n### ${title}\n`);
  printRow(headings);
  printRow(headings.map(() => '---'));
  for (const row of rows) {
    const cells = [row.family.label, row.parts];
    for (const [, options, published] of columns) {
      const ours = await quality(row, options);
      cells.push(published ? `${ours} (${published(row)})` : ours);
    }
    printRow(cells);
  }
}

const atRoot = (dual, partitioner = 'hypergraph') =>
  `nodes=1, dual=${dual}, partitioner=${partitioner}`;

const TABLES = {
  duals: () =>
    printTable(
      "Dual solvers, with no branching (the paper's figures in brackets)",
      ROWS,
      DUALS.map((dual, i) => [`\`${dual}\``, atRoot(dual), (row) => row.duals[i]]),
    ),
  calls: () =>
    printTable(
      `Dual solvers after ${EQUAL_CALLS} oracle calls`,
      ROWS,
      DUALS.map((dual) => [`\`${dual}\``, `${atRoot(dual)}, rounds=${EQUAL_CALLS}`]),
    ),
  partitioners: () =>
    printTable(
      "Partitioners, with `bundle` (the paper's figures in brackets)",
      ROWS.filter((row) => row.partitioners),
      ['hypergraph', 'random-parts'].map((name, i) => [
        `\`${name}\``,
        atRoot('bundle', name),
        (row) => row.partitioners[i],
      ]),
    ),
  branching: () =>
    printTable(
      'Branching on shared variables',
      ROWS.filter((row) => !row.partitioners),
      [
        ['Without', atRoot('bundle')],
        ['With', 'dual=bundle'],
      ],
    ),
};

const tables = flags.tables.split(',');
const unknown = tables.find((name) => !Object.hasOwn(TABLES, name));
if (unknown !== undefined) {
  throw new Error(`There is no table "${unknown}". The tables are ${Object.keys(TABLES)}.`);
}
console.log(
  quick
    ? 'A quick run, on instances a fifth of the size.'
    : `The mean of ${seeds.length} instances, each in at most ${flags.seconds} s on ${flags.threads} thread(s).`,
);
for (const name of tables) await TABLES[name]();
