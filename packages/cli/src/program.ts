import { availableParallelism } from 'node:os';
import { ENCODINGS, FORMATS } from '@pincer/problems';
import { Command, Option } from 'commander';
import { collect, nonNegative, wholeNumber } from './arguments.js';
import { solve } from './commands/solve.js';

/** Gets a command's exit status. */
type Finish = (status: number) => void;

const MOST_THREADS = 256;
/** Each thread holds its own copy of the formula, and a portfolio gains little beyond this. */
const MOST_DEFAULT_THREADS = 8;

const threadCount = wholeNumber(1, MOST_THREADS);

function formatOption(): Option {
  const help = 'how to read the file (default: by its content and extension)';
  return new Option('--format <name>', help).choices(FORMATS);
}

function encodingOption(): Option {
  return new Option('--encoding <name>', 'how a Hamiltonian cycle becomes clauses').choices(
    ENCODINGS,
  );
}

function pluginOption(): Option {
  const help = 'add the plugins of a file or a package (repeatable)';
  return new Option('--plugin <module>', help).argParser(collect);
}

function outputOption(...forms: string[]): Option {
  return new Option('--output <form>', 'how to print the result').choices(forms).default('text');
}

function addSolve(program: Command, finish: Finish): void {
  const threads = Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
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
    .option('--threads <count>', 'how many threads to use', threadCount, threads)
    .option('--seed <number>', 'the seed of every random choice', wholeNumber(0), 1)
    .addOption(formatOption())
    .addOption(encodingOption())
    .addOption(pluginOption())
    .option('--start <file>', 'begin from this solution')
    .addOption(outputOption('text', 'json', 'competition'))
    .option('--solution <file>', 'save the solution, as JSON if the name ends in .json')
    .option('--report <file.html>', 'save a page that charts the run')
    .option('--quiet', 'show no progress')
    .action(async (file, options) => finish(await solve(file, options)));
}

function addPlugins(program: Command, finish: Finish): void {
  program
    .command('plugins')
    .description("list the plugins, or show one's options")
    .argument('[name]', 'a plugin')
    .addOption(pluginOption())
    .addOption(outputOption('text', 'json'))
    .action(async (name, options) => {
      const { plugins } = await import('./commands/plugins.js');
      finish(await plugins(name, options));
    });
}

/** Every command but `solve` loads its code when it runs, so that a small solve starts quickly. */
export function createProgram(version: string, finish: Finish): Command {
  const program = new Command('pincer')
    .description('Solves MaxSAT, MAX-CUT, QUBO, Ising and Hamiltonian cycle problems.')
    .version(version)
    .showHelpAfterError('(--help shows the usage)')
    .exitOverride();
  for (const add of [addSolve, addPlugins]) add(program, finish);
  return program;
}
