import { availableParallelism } from 'node:os';
import { COUPLERS, ENCODINGS, FORMATS } from '@pincer/problems';
import { Command, Option } from 'commander';
import { collect, listOf, nonNegative, wholeNumber } from './arguments.js';
import { TABLE_KINDS } from './bench/report.js';
import { bench } from './commands/bench.js';
import { conflict } from './commands/conflict.js';
import { convert } from './commands/convert.js';
import { addFamilies } from './commands/generate.js';
import { plugins } from './commands/plugins.js';
import { solve } from './commands/solve.js';
import { verify } from './commands/verify.js';
import { worker } from './commands/worker.js';
import { toOption } from './io/problem-file.js';

/** Gets a command's exit status. */
type Finish = (status: number) => void;

const MOST_SEEDS = 1000;
const MOST_THREADS = 256;
/** Each thread holds its own copy of the formula, and a portfolio gains little beyond this. */
const MOST_DEFAULT_THREADS = 8;

const threadCount = wholeNumber(1, MOST_THREADS);
const defaultThreads = (): number => Math.min(availableParallelism(), MOST_DEFAULT_THREADS);

function formatOption(): Option {
  const names = `${FORMATS.join(', ')}, or a plugin's`;
  const help = `how to read the file: ${names} (default: by its content and extension)`;
  return new Option('--format <name>', help);
}

function encodingOption(): Option {
  return new Option('--encoding <name>', 'how a Hamiltonian cycle becomes clauses').choices(
    ENCODINGS,
  );
}

function couplersOption(): Option {
  const help = "how often an entry off a QUBO's diagonal counts (default: by the file's signs)";
  return new Option('--couplers <count>', help).choices(COUPLERS);
}

function maximizeOption(): Option {
  return new Option('--maximize', 'maximise a QUBO or an Ising problem');
}

function pluginOption(): Option {
  const help = 'add the plugins of a file or a package (repeatable)';
  return new Option('--plugin <module>', help).argParser(collect);
}

function queueOption(help: string): Option {
  return new Option('--queue <url>', `${help}, such as redis://host:6379`).env('PINCER_QUEUE');
}

function outputOption(...forms: string[]): Option {
  return new Option('--output <form>', 'how to print the result').choices(forms).default('text');
}

function addSolve(program: Command, finish: Finish, version: string): void {
  program
    .command('solve')
    .description('find the best solution, and prove how good it is')
    .argument('<file>', 'the problem, compressed or not, or - for standard input')
    .option('--time-limit <seconds>', 'stop this long after the command starts', nonNegative)
    .option(
      '--work-limit <units>',
      'stop after so much counted work: a repeatable run',
      nonNegative,
    )
    .option('--gap <ratio>', 'stop at this proven gap, such as 0.01', nonNegative)
    .option('--pipeline <text|file.json>', "what to run (default: by the problem's shape)")
    .option('--threads <count>', 'how many threads to use', threadCount, defaultThreads())
    .addOption(queueOption('solve on the workers of this queue'))
    .option('--seed <number>', 'the seed of every random choice', wholeNumber(0), 1)
    .addOption(formatOption())
    .addOption(encodingOption())
    .addOption(couplersOption())
    .addOption(maximizeOption())
    .addOption(pluginOption())
    .option('--start <file>', 'begin from this solution')
    .addOption(outputOption('text', 'json', 'competition'))
    .option('--solution <file>', 'save the solution, as JSON if the name ends in .json')
    .option('--proof <file>', 'save a VeriPB proof of the answer, for a clause file')
    .option('--best <count>', 'list this many solutions, the best first', wholeNumber(1))
    .option('--broken', 'list the soft clauses that a solution breaks')
    .option('--report <file.html>', 'save a page that charts the run')
    .option('--quiet', 'show no progress')
    .addOption(new Option('--print-costs').hideHelp())
    .action(async (file, options) => finish(await solve(file, { ...options, version })));
}

function addPlugins(program: Command, finish: Finish): void {
  program
    .command('plugins')
    .description("list the plugins, or show one's options")
    .argument('[name]', 'a plugin')
    .addOption(pluginOption())
    .addOption(outputOption('text', 'json'))
    .action(async (name, options) => finish(await plugins(name, options)));
}

function addVerify(program: Command, finish: Finish): void {
  program
    .command('verify')
    .description('check a solution, the objective that it claims, and any proof')
    .argument('<file>', 'the problem')
    .argument('<solution>', 'JSON or competition output, or - for standard input')
    .option('--proof <file>', 'check this VeriPB proof of a bound too')
    .option('--kernel <file>', 'save the proof with the hints that a verified checker needs')
    .option('--opb <file>', 'save the formula as OPB, with the names that the proof uses')
    .addOption(formatOption())
    .addOption(encodingOption())
    .addOption(couplersOption())
    .addOption(maximizeOption())
    .addOption(pluginOption())
    .addOption(outputOption('text', 'json'))
    .action(async (file, solution, options) => finish(await verify(file, solution, options)));
}

function addConflict(program: Command, finish: Finish): void {
  program
    .command('conflict')
    .description('find a minimal set of clauses that cannot all hold')
    .argument('<file>', 'a file of clauses, or - for standard input')
    .option('--time-limit <seconds>', 'stop searching after this long', nonNegative)
    .option('--work-limit <units>', 'stop after so much counted work', nonNegative)
    .addOption(formatOption())
    .addOption(outputOption('text', 'json'))
    .action(async (file, options) => finish(await conflict(file, options)));
}

function addGenerate(program: Command): void {
  addFamilies(program.command('generate').description('write a seeded random problem'));
}

function addConvert(program: Command, finish: Finish): void {
  program
    .command('convert')
    .description('write a problem in another format')
    .argument('<file>', 'the problem, or - for standard input')
    .argument('[out]', 'where to write (default: standard output)')
    .addOption(toOption())
    .addOption(formatOption())
    .addOption(encodingOption())
    .addOption(couplersOption())
    .addOption(maximizeOption())
    .addOption(pluginOption())
    .action(async (file, out, options) => finish(await convert(file, out, options)));
}

function addWorker(program: Command, finish: Finish, version: string): void {
  program
    .command('worker')
    .description('take jobs from a queue, for solve and bench on other machines')
    .addOption(queueOption('the queue').makeOptionMandatory())
    .option(
      '--threads <count>',
      'how many jobs to run at once',
      threadCount,
      availableParallelism(),
    )
    .addOption(pluginOption())
    .action(async (options) => finish(await worker({ ...options, version })));
}

function addBench(program: Command, finish: Finish, version: string): void {
  program
    .command('bench')
    .description('compare pipelines and other solvers over many files')
    .argument('<sources...>', 'folders, indexes (.tsv) or problems')
    .option('--suite <name>', "take only this suite's files from the index (repeatable)", collect)
    .option(
      '--pipeline <[name=]text>',
      'a pipeline, a .json file or "default" (repeatable)',
      collect,
    )
    .option('--solver <[name=]command>', "such as 'minisat {cnf}' (repeatable)", collect)
    .option('--sweep <name=a,b>', 'put each value in the place of {name} (repeatable)', collect)
    .option('--time-limit <seconds>', 'for each run, reading included (default: 10)', nonNegative)
    .option('--work-limit <units>', 'for each run of a pipeline', nonNegative)
    .option(
      '--seeds <count>',
      'repeat with the seeds from 1 to this',
      wholeNumber(1, MOST_SEEDS),
      1,
    )
    .option(
      '--jobs <count>',
      "how many runs go side by side (default: 1, or a queue's threads)",
      threadCount,
    )
    .addOption(queueOption('run pipelines on the workers of this queue'))
    .option(
      '--threads <counts>',
      'run pipelines as whole solve commands, on so many threads, such as 1 or 1,2,4',
      listOf(threadCount),
    )
    .addOption(formatOption())
    .addOption(encodingOption())
    .addOption(couplersOption())
    .addOption(maximizeOption())
    .addOption(pluginOption())
    .option('--results <file.jsonl>', 'append each run here, and skip those that it has')
    .option('--stored-only', 'run nothing, and report on the runs that --results has')
    .option('--show <figures>', 'what to compare, such as proved,work,nodes:geomean', collect)
    .option('--proved-by-all', 'compare only on the files that every solver proved')
    .addOption(
      new Option('--table <kind>', 'which table to print').choices(TABLE_KINDS).default('summary'),
    )
    .addOption(outputOption('text', 'csv', 'markdown', 'latex'))
    .option(
      '--export <folder>',
      'save each table as CSV, Markdown and LaTeX, and each chart as SVG',
    )
    .option('--csv <file>', 'save a row for each run')
    .option('--report <file.html>', 'save a page with the tables and charts')
    .option('--quiet', 'show no progress')
    .action(async (sources, options) => finish(await bench(sources, { ...options, version })));
}

/**
 * The commands are imported statically on purpose. The bundler turns the constants of all that an
 * `import()` reaches into variables, which would slow the solvers' hot loops.
 */
export function createProgram(version: string, finish: Finish): Command {
  const program = new Command('pincer')
    .description('Solves MaxSAT, MAX-CUT, QUBO, Ising and Hamiltonian cycle problems.')
    .version(version)
    .helpCommand(false)
    .showHelpAfterError('(--help shows the usage)')
    .exitOverride();
  const commands = [
    addSolve,
    addVerify,
    addConflict,
    addPlugins,
    addGenerate,
    addConvert,
    addBench,
    addWorker,
  ];
  for (const add of commands) add(program, finish, version);
  return program;
}
