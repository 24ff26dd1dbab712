import { type Formula, type Problem, problemOf } from '@pincer/core';
import { FORMATS } from '../formats.js';
import { checkChoice } from '../input/choice.js';
import { writeClauses } from './write-clauses.js';
import { writeGraph } from './write-graph.js';
import { writePseudoBoolean } from './write-pseudo-boolean.js';

/** Each format in its usual layout, and then the other layouts. */
export const OUTPUT_FORMATS = [
  ...FORMATS,
  'wcnf-old',
  'dimacs',
  'matrix-market',
  'csv',
  'qbsolv',
] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const CHUNK_LENGTH = 2 ** 16;

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

/**
 * The text of a file, in chunks, that reads back with the same objective for every assignment.
 * Throws a `PincerError` at once if the format cannot hold the problem.
 */
export function writeProblem(source: Problem | Formula, format: OutputFormat): Iterable<string> {
  checkChoice('format', format, OUTPUT_FORMATS);
  const problem = problemOf(source);
  if (format === 'opb' || format === 'wbo') return inChunks(writePseudoBoolean(problem, format));
  const isClauses =
    format === 'wcnf' || format === 'wcnf-old' || format === 'cnf' || format === 'sat';
  return inChunks(isClauses ? writeClauses(problem, format) : writeGraph(problem, format));
}
