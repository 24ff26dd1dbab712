import { completeTask, PincerError, type Problem, type Task } from '@pincer/core';
import { type ClauseDialect, readClauses } from './clauses/read-clauses.js';
import {
  COUPLERS,
  type Couplers,
  ENCODINGS,
  type Encoding,
  FORMATS,
  type Format,
  isGraphFormat,
} from './formats.js';
import { readGraphProblem } from './graphs/graph-problem.js';
import { chunksOf, Lookahead, type Source } from './input/bytes.js';
import { checkChoice } from './input/choice.js';
import { decompress } from './input/decompress.js';
import {
  detectFormat,
  extensionOf,
  formatByExtension,
  hasHardMark,
  hasOnlyNamesInC,
  layoutOf,
  looksLikePath,
} from './input/detect.js';
import { type Head, readHead } from './input/head.js';
import { fail, Place } from './input/place.js';
import { readText } from './input/text.js';
import { looksPseudoBoolean, readPseudoBoolean } from './pseudo-boolean/read.js';
import { quote } from './weight.js';

export interface ReadOptions {
  /** The file's name, for messages and for its extension. */
  readonly name?: string;
  /** Overrides what the content and the extension suggest. */
  readonly format?: Format;
  /** How a Hamiltonian cycle becomes clauses. The default is `successor`. */
  readonly encoding?: Encoding;
  /** How often an entry off the diagonal of a QUBO or an Ising problem counts. Overrides the file. */
  readonly couplers?: Couplers;
  /** Maximises a QUBO or an Ising problem. */
  readonly maximize?: boolean;
  readonly signal?: AbortSignal;
  /** Gets `name:line: cause` for each oddity that does not stop the reading. */
  readonly onWarning?: (message: string) => void;
}

function dialectOf(head: Head, { format, name = '' }: ReadOptions): ClauseDialect {
  const layout = layoutOf(head);
  if (layout && layout !== 'clauses') fail(`the file holds a graph, not ${format} clauses`);
  let headless: ClauseDialect['headless'] = 'weighted';
  if (!hasHardMark(head)) {
    if (format === 'cnf' || format === 'sat') headless = 'unweighted';
    else if (!format && formatByExtension(name) === 'cnf') headless = 'doubtful';
  }
  return { allHard: format === 'sat', headless, preamble: head.preamble };
}

/** An option that would change nothing shows that the user expects another kind of problem. */
function checkOptionsApply(format: Format, { encoding, couplers, maximize }: ReadOptions): void {
  const refuse = (option: string, formats: string): never => {
    const advice = `${option} applies only to the ${formats}`;
    throw new PincerError('usage', `${advice}, and this file is read as ${format}.`);
  };
  if (encoding && format !== 'hamiltonian') refuse('An encoding', 'format hamiltonian');
  if (format === 'qubo' || format === 'ising') return;
  if (couplers) refuse('A count of couplers', 'formats qubo and ising');
  if (maximize) refuse('The choice to maximize', 'formats qubo and ising');
}

function* read(input: Lookahead, options: ReadOptions, place: Place): Task<Problem> {
  const { name = '' } = options;
  const head = yield* readHead(input);
  const format = options.format ?? (looksPseudoBoolean(head) ? 'opb' : detectFormat(head, name));
  checkOptionsApply(format, options);
  if (format === 'opb' || format === 'wbo') return yield* readPseudoBoolean(input, place);
  if (!isGraphFormat(format)) return yield* readClauses(input, dialectOf(head, options), place);
  if (!options.format && !formatByExtension(name) && hasOnlyNamesInC(head)) {
    place.warn('the lines all start with "c", and are read as edges, not as comments');
  }
  const reading = { format, extension: extensionOf(name), place };
  return yield* readGraphProblem(yield* readText(input), head, reading, options);
}

/**
 * Reads any of the formats, compressed or not. A string is the text itself, never a path.
 * A broken file gives a `PincerError` whose message is `name:line: cause`.
 */
export async function readProblem(source: Source, options: ReadOptions = {}): Promise<Problem> {
  const { name = 'input', format, encoding, couplers, signal, onWarning } = options;
  if (format !== undefined) checkChoice('format', format, FORMATS);
  if (encoding !== undefined) checkChoice('encoding', encoding, ENCODINGS);
  if (couplers !== undefined) checkChoice('count of couplers', couplers, COUPLERS);
  signal?.throwIfAborted();
  const place = new Place(name, onWarning);
  const bytes = new Lookahead(chunksOf(source));
  let text = bytes;
  try {
    if (typeof source === 'string' && looksLikePath(source)) {
      fail(`${quote(source)} looks like a path: give the file's text, bytes or stream`);
    }
    text = await completeTask(decompress(bytes), signal);
    return await completeTask(read(text, options, place), signal);
  } catch (error) {
    // Not awaited, since a stalled source would hold up the error for ever.
    for (const stream of [bytes, text]) stream.close().catch(() => {});
    throw signal?.aborted ? signal.reason : place.locate(error);
  }
}
