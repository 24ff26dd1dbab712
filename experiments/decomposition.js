// Hanada and Hirayama, "An Effect of the Bundle Method in Multi-MaxSAT".
//
//   node experiments/decomposition.js [--quick] [--work=3e9 | --seconds=60] [--threads=1]
//                                     [--instances=3] [--families=random,blocks] [--stop-at-paper]
//                                     [--tables=duals,calls,early,partitioners,branching]
//
// Quality is the proven lower bound ÷ the least cost that any run found. Every instance is generated.
// A run ends when its dual solver does, or at the limit. With --stop-at-paper, it also ends on
// reaching the paper's figure. Each run is logged on standard error.
import { parseArgs } from 'node:util';
import { generate } from '@pincer/problems';
import { solve } from '@pincer/solver';

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean', default: false },
    'stop-at-paper': { type: 'boolean', default: false },
    work: { type: 'string' },
    seconds: { type: 'string' },
    threads: { type: 'string', default: '1' },
    instances: { type: 'string', default: '3' },
    families: { type: 'string', default: 'random,blocks' },
    tables: { type: 'string', default: 'duals,calls,early,partitioners,branching' },
  },
});
const { quick } = flags;

function positive(name, text = flags[name]) {
  if (Number(text) > 0) return Number(text);
  throw new Error(`--${name} must be a positive number, not "${text}".`);
}

function chosen(name, known) {
  const names = flags[name].split(',');
  const unknown = names.find((each) => !known.includes(each));
  if (unknown === undefined) return names;
  throw new Error(`--${name} takes some of ${known.join(', ')}, not "${unknown}".`);
}

const work = flags.work ?? (flags.seconds ? undefined : quick ? '2e7' : '3e9');
const limits = {
  threads: positive('threads'),
  ...(work && { workLimit: positive('work', work) }),
  ...(flags.seconds && { timeLimit: positive('seconds') }),
};
const families = chosen('families', ['random', 'blocks']);
const seeds = Array.from({ length: quick ? 1 : positive('instances') }, (_, i) => i + 1);
const DUALS = ['bundle', 'cutting-plane', 'subgradient'];
const EARLY_CALLS = quick ? 5 : 20;

/** A quick run shrinks every instance. */
const sized = (size) => (quick ? Math.ceil(size / 5) : size);

/** `resolution` is the paper's quality with that bound alone. */
function family(label, resolution, generator, { variables, clauses, ...rest }) {
  const options = { variables: sized(variables), clauses: sized(clauses), maxWeight: 10, ...rest };
  const kind = generator === 'block' ? 'blocks' : 'random';
  return {
    label,
    kind,
    resolution,
    make: (seed) => generate(generator, { ...options, seed }).problem,
  };
}

const TWO = family('MAX-2-SAT', 0.7994, 'ksat', { k: 2, variables: 100, clauses: 1200 });
const THREE = family('MAX-3-SAT', 0, 'ksat', { k: 3, variables: 70, clauses: 700 });
const [TEN, TWENTY, THIRTY] = [5, 10, 15].map((shared, i) =>
  family(`Blocks, ${2 * shared}% shared`, [0.0004, 0.0017, 0.0045][i], 'block', {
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
]
  .filter((row) => families.includes(row.family.kind))
  .filter((row) => !quick || row.parts === 2 || row.family === THIRTY);

/** By family and seed: the problem, a start for every run, their results, and the least cost. */
const instances = new Map();

async function instanceOf({ label, make }, seed) {
  const name = `${label}, seed ${seed}`;
  if (!instances.has(name)) {
    const problem = make(seed);
    const known = await solve(problem, { pipeline: 'weighting', workLimit: quick ? 1e6 : 1e8 });
    const { assignment: start, objective: cost } = known;
    instances.set(name, { name, problem, start, cost, results: new Map() });
  }
  return instances.get(name);
}

async function run(instance, pipeline, published) {
  const { name, problem, start, results } = instance;
  if (results.has(pipeline)) return results.get(pipeline);
  const target = flags['stop-at-paper'] && published > 0 && { gap: 1 - published };
  const result = await solve(problem, { pipeline, start, ...limits, ...target });
  const { bound, objective, stages, stoppedBy, seconds } = result;
  const failed = stages.find((stage) => stage.outcome === 'failed');
  if (failed) throw new Error(`${pipeline} failed: ${failed.message}`);
  const spent = `${result.work.toExponential(1)} work, ${seconds.toFixed(1)} s`;
  console.error(`${name}: ${pipeline}: ${bound} of ${objective}, ${spent}, ${stoppedBy}`);
  instance.cost = Math.min(instance.cost, objective);
  results.set(pipeline, result);
  return result;
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

const quality = (runs) =>
  mean(
    runs.map(({ result, instance }) => (instance.cost ? result.bound / instance.cost : 1)),
  ).toFixed(4);

const calls = (runs) =>
  mean(runs.map(({ result }) => result.stages[0].metrics.rounds ?? 0)).toFixed(0);

/**
 * A column has a heading, and for a row a pipeline and perhaps the paper's figure. Returns a
 * function that prints the table, since a later run may still lower the cost of an instance.
 */
async function measure(title, rows, columns, figure = quality) {
  const body = [];
  for (const row of rows) {
    const cells = [];
    for (const { pipeline, published } of columns) {
      const runs = [];
      for (const seed of seeds) {
        const instance = await instanceOf(row.family, seed);
        runs.push({ instance, result: await run(instance, pipeline(row), published?.(row)) });
      }
      const mark = runs.some(({ result }) => ['work', 'time'].includes(result.stoppedBy))
        ? '†'
        : '';
      cells.push(() => `${figure(runs)}${mark}${published ? ` (${published(row)})` : ''}`);
    }
    body.push(() => [row.family.label, row.parts, ...cells.map((cell) => cell())]);
  }
  return () => {
    if (rows.length === 0) return;
    const headings = ['Instances', 'k', ...columns.map(({ heading }) => heading)];
    console.log(`\n### ${title}\n`);
    for (const cells of [headings, headings.map(() => '---'), ...body.map((row) => row())]) {
      console.log(`| ${cells.join(' | ')} |`);
    }
  };
}

const atRoot =
  (dual, partitioner = 'hypergraph', more = '') =>
  ({ parts }) =>
    `lagrangian(parts=${parts}, nodes=1, dual=${dual}, partitioner=${partitioner}${more})`;

const dualColumns = (more) =>
  DUALS.map((dual) => ({ heading: `\`${dual}\``, pipeline: atRoot(dual, 'hypergraph', more) }));

const TABLES = {
  duals: () =>
    measure('Dual solvers, with no branching', ROWS, [
      ...dualColumns().map((column, i) => ({ ...column, published: (row) => row.duals[i] })),
      {
        heading: '`resolution`',
        pipeline: () => 'resolution',
        published: (row) => row.family.resolution,
      },
    ]),
  calls: () => measure('Oracle calls in those runs', ROWS, dualColumns(), calls),
  early: () =>
    measure(
      `Quality after ${EARLY_CALLS} oracle calls`,
      ROWS.filter((row) => row.family.kind === 'blocks'),
      dualColumns(`, rounds=${EARLY_CALLS}`),
    ),
  partitioners: () =>
    measure(
      'Partitioners, with `bundle`',
      ROWS.filter((row) => row.partitioners),
      ['hypergraph', 'random-parts'].map((name, i) => ({
        heading: `\`${name}\``,
        pipeline: atRoot('bundle', name),
        published: (row) => row.partitioners[i],
      })),
    ),
  branching: () =>
    measure(
      'Branching on shared variables',
      ROWS.filter((row) => row.family.kind === 'blocks'),
      [
        { heading: 'Without', pipeline: atRoot('bundle') },
        { heading: 'With', pipeline: ({ parts }) => `lagrangian(parts=${parts})` },
      ],
    ),
};

const printers = [];
for (const name of chosen('tables', Object.keys(TABLES))) printers.push(await TABLES[name]());
if (quick) console.log('A quick run, on instances a fifth of the size.');
console.log(`The mean of ${seeds.length} instance(s), with the paper's figure in brackets.`);
if (flags['stop-at-paper']) console.log("Runs were ended on reaching the paper's figure.");
console.log('† marks a mean in which the limit ended a run.');
for (const print of printers) print();
