import { type OptionSchema, type OptionValue, PincerError } from '@pincer/core';
import { generate, generators, type OutputFormat } from '@pincer/problems';
import { type Command, Option } from 'commander';
import { anyNumber } from '../arguments.js';
import { checkWritable, writeAtomically } from '../io/output-file.js';
import { checkProblemPath, saveProblem, toOption } from '../io/problem-file.js';
import { isJsonSolution } from '../io/solution-file.js';
import { digitsOf } from '../solve/answer.js';

interface GenerateOptions {
  readonly out?: string;
  readonly to?: OutputFormat;
  readonly solution?: string;
  readonly [option: string]: OptionValue | undefined;
}

function optionFor(name: string, schema: OptionSchema): Option {
  const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (schema.type === 'boolean') {
    if (schema.default) return new Option(flag.replace('--', '--no-'), `Turn off: ${schema.help}`);
    return new Option(flag, schema.help);
  }
  const option =
    schema.type === 'choice'
      ? new Option(`${flag} <name>`, schema.help).choices(schema.choices)
      : new Option(`${flag} <number>`, schema.help).argParser(anyNumber);
  return option.default(schema.default);
}

async function write(
  family: string,
  { out, to, solution, ...options }: GenerateOptions,
): Promise<void> {
  checkProblemPath(out);
  checkWritable(solution);
  const { problem, planted } = generate(family, options);
  if (solution !== undefined && !planted) {
    throw new PincerError('usage', `--solution has nothing to save: ${family} planted none.`);
  }
  await saveProblem(problem, out, to);
  if (solution === undefined || !planted) return;
  const saved = { assignment: digitsOf(problem.decode(planted)), ...problem.describe?.(planted) };
  const text = isJsonSolution(solution, problem.kind)
    ? JSON.stringify(saved)
    : `v ${saved.assignment}`;
  await writeAtomically(solution, `${text}\n`);
}

/** One subcommand for each family, with the options that the family declares. */
export function addFamilies(parent: Command): void {
  for (const { name, summary, options } of Object.values(generators)) {
    const command = parent.command(name).description(summary);
    for (const [key, schema] of Object.entries(options)) command.addOption(optionFor(key, schema));
    command
      .option('--out <file>', 'where to write (default: standard output)')
      .addOption(toOption())
      .option('--solution <file>', 'save the planted solution')
      .action((values) => write(name, values));
  }
}
