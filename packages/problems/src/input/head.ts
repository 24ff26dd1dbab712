import type { Task } from '@pincer/core';
import type { Lookahead } from './bytes.js';
import { refuseForeign } from './foreign.js';
import { decodeText } from './text.js';

/** The first lines of a file, from which its format is told. */
export interface Head {
  /** The text before the first line that does not look like a comment. */
  readonly preamble: string;
  /** Trimmed, with no blank ones. */
  readonly lines: readonly string[];
  /** The lines that do not look like comments, split at spaces into a few words. */
  readonly rows: readonly (readonly string[])[];
  /** The file has no more lines than these. */
  readonly isWhole: boolean;
}

export const FIRST_LOOK_BYTES = 2 ** 14;
const LONGEST_LOOK_BYTES = 2 ** 26;
const MOST_LINES = 2 ** 13;
const LINE = /\S[^\r\n]*/g;
const ROW = /^[^\S\r\n\u2028\u2029]*[^\sc#%][^\r\n]*/gim;

function firstMatches(text: string, pattern: RegExp): string[] {
  const found: string[] = [];
  for (const [match] of text.matchAll(pattern)) if (found.push(match.trim()) === MOST_LINES) break;
  return found;
}

/** Looks further and further, until it has seen two whole rows. */
export function* readHead(input: Lookahead): Task<Head> {
  for (let size = FIRST_LOOK_BYTES; ; size *= 4) {
    const bytes = yield* input.peek(size);
    const isWhole = bytes.length < size;
    const sample = decodeText(bytes);
    yield 0;
    const end = sample.lastIndexOf('\n') + 1 || sample.lastIndexOf('\r') + 1;
    const text = (isWhole || end === 0 ? sample : sample.slice(0, end)).trimStart();
    const rows = firstMatches(text, ROW).map((line) => line.split(/\s+/, 64));
    refuseForeign(sample.slice(0, FIRST_LOOK_BYTES));
    if (rows.length < 2 && !isWhole && size < LONGEST_LOOK_BYTES) continue;
    yield 0;
    const preamble = rows.length > 0 ? text.slice(0, text.search(ROW)) : text;
    return { preamble, lines: firstMatches(text, LINE), rows, isWhole };
  }
}
