import { extname } from 'node:path';
import { PincerError, type Problem } from '@pincer/core';
import { OUTPUT_FORMATS, type OutputFormat, writeProblem } from '@pincer/problems';
import { Option } from 'commander';
import { checkWritable, writeOutput } from './output-file.js';

const BY_EXTENSION = new Map<string, OutputFormat>([
  ['.wcnf', 'wcnf'],
  ['.cnf', 'cnf'],
  ['.opb', 'opb'],
  ['.wbo', 'wbo'],
  ['.hcp', 'hamiltonian'],
  ['.mtx', 'matrix-market'],
  ['.csv', 'csv'],
]);

export function toOption(): Option {
  const help = "the format to write (default: by the output's extension, or the problem's own)";
  return new Option('--to <format>', help).choices(OUTPUT_FORMATS);
}

export function checkProblemPath(path = '-', inputs: readonly string[] = []): void {
  if (/\.(gz|xz|bz2|zst)$/i.test(path)) {
    throw new PincerError('usage', `Cannot write ${path}: to compress, pipe standard output on.`);
  }
  if (path !== '-') checkWritable(path, inputs);
}

/** Writes to a file, or to standard output for `-`. */
export function saveProblem(problem: Problem, path = '-', to?: OutputFormat): Promise<void> {
  const kind = problem.kind === 'pseudo-boolean' ? 'opb' : problem.kind;
  const own = OUTPUT_FORMATS.find((format) => format === kind) ?? 'wcnf';
  const format = to ?? BY_EXTENSION.get(extname(path).toLowerCase()) ?? own;
  return writeOutput(path, writeProblem(problem, format));
}
