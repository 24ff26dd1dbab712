import { messageOf, type Problem } from '@pincer/core';
import { fail, type Place, Position } from '../input/place.js';
import { decodeText, LINE_END } from '../input/text.js';
import { formatWeight, parseWeight, quote } from '../weight.js';
import { lastSolution } from './last-solution.js';

/** What a solution file says, before it is held against any problem. */
export interface Claim {
  /** The words of the `v` lines, or JSON's `assignment`. */
  readonly values?: readonly string[];
  readonly cycle?: readonly string[];
  readonly objective?: string;
  /** `null` claims a proof that there is no solution. */
  readonly certifiedBound?: string | null;
  /** All of a solution in JSON. */
  readonly json?: Readonly<Record<string, unknown>>;
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const VALUE = /^[+-]?\d+$/;

function exactNumber(text: string): string {
  return formatWeight(parseWeight(text, 'objective'));
}

function parseJson(text: string): Claim {
  let data: Record<string, unknown>;
  let json: Record<string, unknown>;
  try {
    json = JSON.parse(text);
    // Numbers are read as text, since a double would lose digits.
    data = JSON.parse(
      text.replace(JSON_TOKEN, (token) => (token[0] === '"' ? token : `"${token}"`)),
    );
  } catch (error) {
    return fail(`this is not valid JSON (${messageOf(error)})`);
  }
  const { assignment = null, cycle = null, objective = null, certifiedBound } = data;
  if (
    cycle !== null &&
    !(Array.isArray(cycle) && cycle.every((name) => typeof name === 'string'))
  ) {
    fail('"cycle" must be a list of vertices');
  }
  if (assignment !== null && !(typeof assignment === 'string' && /^[01]*$/.test(assignment))) {
    fail('"assignment" must be a string of the digits 0 and 1');
  }
  // A model's saved answer gives the objective of its highest priority, not that of them all.
  const isPartial = json.format === 'pincer-answer' && (json.levels as unknown[])?.length > 1;
  return {
    json,
    values: assignment === null ? undefined : [assignment as string],
    cycle: (cycle as string[] | null) ?? undefined,
    objective: objective === null || isPartial ? undefined : exactNumber(String(objective)),
    certifiedBound: certifiedBound == null ? certifiedBound : exactNumber(String(certifiedBound)),
  };
}

function parseCompetition(text: string, place: Place, { kind, size }: Problem): Claim {
  // Then a `v` line may name its literals, as in `v x1 -x2`.
  const hasNames = kind === 'pseudo-boolean';
  const blocks: string[][] = [];
  let objective: string | undefined;
  let isContinued = false;
  for (const [index, line] of text.split(LINE_END).entries()) {
    place.line = index + 1;
    const [mark, ...words] = line.trim().split(/\s+/);
    if (/^o$/i.test(mark)) {
      objective = exactNumber(words[0] ?? '');
      isContinued = false;
    } else if (/^v$/i.test(mark)) {
      if (!isContinued) blocks.push([]);
      isContinued = true;
      for (const word of words) {
        blocks[blocks.length - 1].push(
          hasNames || VALUE.test(word)
            ? word
            : fail(`${quote(word)} is neither digits nor a literal`),
        );
      }
    } else if (!/^(s$|c|#|$)/i.test(mark)) {
      fail(`a line of a solution starts with v, o, s or c, not ${quote(mark)}`);
    }
  }
  return { values: blocks.length > 0 ? lastSolution(blocks, size) : undefined, objective };
}

export function parseClaim(source: string | Uint8Array, name: string, problem: Problem): Claim {
  const text = decodeText(source);
  const place = new Position(name);
  try {
    return /^\s*\{/.test(text) ? parseJson(text) : parseCompetition(text, place, problem);
  } catch (error) {
    throw place.locate(error);
  }
}
