import type { Problem, Task } from '@pincer/core';
import type { Lookahead } from '../input/bytes.js';
import type { Head } from '../input/head.js';
import type { Place } from '../input/place.js';
import { readText } from '../input/text.js';
import { withReadAs } from '../origin.js';
import { PseudoBooleanParser } from './parse.js';
import { pseudoBooleanProblem } from './problem.js';

const STATEMENT = /^(?:(?:min|max|soft)\s*:|\*\s*#variable=|[^*].*[\s<>]=\s*[+-]?\d+\s*;$)/i;

/** Whether the first line that is no comment is a header, an objective or a row. */
export function looksPseudoBoolean({ lines }: Head): boolean {
  return STATEMENT.test(lines.find((line) => !/^\*(?!\s*#variable=)/.test(line)) ?? '');
}

export function* readPseudoBoolean(input: Lookahead, place: Place): Task<Problem> {
  const statements = yield* new PseudoBooleanParser(place).read(yield* readText(input));
  const problem = yield* pseudoBooleanProblem(statements);
  const { top, inequalities } = statements;
  if (problem.size === 0 && inequalities.length === 0) place.warn('there are no rows or terms', 1);
  const isSoft = top !== undefined || inequalities.some(({ weight }) => weight !== undefined);
  const size = { variables: problem.size, rows: inequalities.length };
  return withReadAs(problem, { layout: isSoft ? 'WBO' : 'OPB', size });
}
