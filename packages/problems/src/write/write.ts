import { type Formula, PincerError, type Problem, problemOf } from '@pincer/core';
import { FORMATS } from '../formats.js';
import { maxSat, type WeightedClauses } from '../from-code.js';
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

type Writable = Problem | Formula | WeightedClauses;

function toProblem(source: Writable): Problem {
  if (typeof source === 'object' && source !== null) {
    if ('formula' in source || 'literals' in source) return problemOf(source);
    if ('hard' in source || 'soft' in source || 'variableCount' in source) return maxSat(source);
  }
  throw new PincerError('usage', 'Give a problem, a formula or { hard, soft } to write.');
}

/**
 * The text of a file, in chunks, that reads back with the same objective for every assignment.
 * Throws a `PincerError` at once if the format cannot hold the problem.
 */
export function writeProblem(source: Writable, format: OutputFormat): Iterable<string> {
  checkChoice('format', format, OUTPUT_FORMATS);
  const problem = toProblem(source);
  if (format === 'opb' || format === 'wbo') return inChunks(writePseudoBoolean(problem, format));
  const isClauses =
    format === 'wcnf' || format === 'wcnf-old' || format === 'cnf' || format === 'sat';
  return inChunks(isClauses ? writeClauses(problem, format) : writeGraph(problem, format));
}
