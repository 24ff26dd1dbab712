// Runs the suites of docs/benchmarks.md through `pincer bench`, and writes their tables and figures.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = `Usage: node experiments/benchmarks.js INDEX.tsv FOLDER [options] > tables.md

FOLDER keeps the runs, so that the same command resumes, and every table and chart of each suite.

  --peer SUITE,SUITE:NAME=COMMAND  another solver, such as 'sat,industrial:MiniSat=minisat {cnf}'
  --suite NAME                     only this suite (repeatable)
  --threads 1,2                    Pincer's thread counts (default: 1)
  --cores N                        how many threads may run at once (default: 1)
  --time-limit SECONDS             in place of each suite's own
  --figures FOLDER                 where each suite's figure goes (default: docs/figures)
  --stored-only                    run nothing, and report on the runs so far`;

const PROOFS = { show: 'proved,par2,score,bound', chart: 'proofs' };
const TIMES = { show: 'proved,par2:total', chart: 'proofs' };
const SUITES = {
  structured: { seconds: 10, ...PROOFS },
  larger: { seconds: 10, ...PROOFS },
  anytime: { seconds: 10, show: 'score,reached', chart: 'quality' },
  random: { seconds: 60, ...TIMES },
  sat: { seconds: 60, ...TIMES },
  industrial: { seconds: 20, ...TIMES },
  'pseudo-boolean': { seconds: 10, ...PROOFS },
  quadratic: { seconds: 10, show: 'reached,proved,par2,bound', chart: 'proofs' },
  cut: { seconds: 10, show: 'gap,reached,bound', chart: 'quality' },
};

const PINCER = fileURLToPath(new URL('../packages/cli/bin/pincer.js', import.meta.url));
const FLAGGED = 1;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const list = { type: 'string', multiple: true };
  const options = {
    peer: { ...list, default: [] },
    suite: { ...list, default: Object.keys(SUITES) },
    threads: { type: 'string', default: '1' },
    cores: { type: 'string', default: '1' },
    'time-limit': { type: 'string' },
    figures: {
      type: 'string',
      default: fileURLToPath(new URL('../docs/figures', import.meta.url)),
    },
    'stored-only': { type: 'boolean' },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values: options, positionals } = readArguments();
if (positionals.length !== 2) refuse('Give an index and a folder.');
if (!/^[1-9]\d*$/.test(options.cores)) refuse('--cores takes a whole number.');
const [index, folder] = positionals;
const peers = options.peer.map((text) => {
  const [, suites, solver] = /^([\w,-]+):(.+)$/s.exec(text) ?? refuse(`"${text}" names no suite.`);
  return { suites: suites.split(','), solver };
});
for (const suite of [...options.suite, ...peers.flatMap(({ suites }) => suites)]) {
  if (Object.hasOwn(SUITES, suite)) continue;
  refuse(`There is no suite "${suite}". The suites: ${Object.keys(SUITES).join(', ')}.`);
}

const limitOf = (suite) => options['time-limit'] ?? SUITES[suite].seconds;

function bench(suite, ...more) {
  const solvers = peers.filter(({ suites }) => suites.includes(suite));
  const args = [
    ...[PINCER, 'bench', index, `--suite=${suite}`, `--time-limit=${limitOf(suite)}`],
    ...['--pipeline=Pincer=default', ...solvers.map(({ solver }) => `--solver=${solver}`)],
    ...[`--results=${join(folder, 'runs.jsonl')}`, ...more],
  ];
  // A queue runs no commands, so one that the environment names is passed over.
  const env = { ...process.env, PINCER_QUEUE: undefined };
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 2], env });
  if (status === FLAGGED) process.exitCode = FLAGGED;
  else if (status !== 0) process.exit(status ?? 1);
}

/** Each thread count has a pass of its own, so that no more threads run than there are cores. */
function measure(suite) {
  for (const threads of options.threads.split(',')) {
    const jobs = Math.max(1, Math.floor(options.cores / threads));
    bench(suite, `--threads=${threads}`, `--jobs=${jobs}`);
  }
}

function report(suite) {
  const { show, chart } = SUITES[suite];
  const own = join(folder, suite);
  const [source, figure] = [join(own, `${chart}.svg`), join(options.figures, `${suite}.svg`)];
  rmSync(source, { force: true });
  const outputs = [`--export=${own}`, `--report=${own}.html`, `--csv=${own}.csv`];
  bench(suite, '--stored-only', `--threads=${options.threads}`, `--show=${show}`, ...outputs);
  console.log(`### Suite \`${suite}\`, ${limitOf(suite)} s\n`);
  console.log(readFileSync(join(own, 'summary.md'), 'utf8'));
  if (!existsSync(source)) return console.error(`Suite ${suite} has nothing to draw.`);
  const draft = `${figure}.${process.pid}.tmp`;
  copyFileSync(source, draft);
  renameSync(draft, figure);
  const caption = chart === 'proofs' ? 'Files proved against time' : 'Score against time';
  console.log(`![${caption}](figures/${suite}.svg)\n`);
}

for (const path of [folder, options.figures]) mkdirSync(path, { recursive: true });
for (const suite of options.suite) {
  if (!options['stored-only']) measure(suite);
  report(suite);
}
