import { completeTask, PincerError, type Problem, type Task } from '@pincer/core';
import { type ClauseDialect, readClauses } from './clauses/read-clauses.js';
import { ENCODINGS, type Encoding, FORMATS, type Format, isGraphFormat } from './formats.js';
import { readGraph } from './graphs/read-graph.js';
import { hamiltonianProblem } from './hamiltonian/problem.js';
import { chunksOf, Lookahead, type Source } from './input/bytes.js';
import { checkChoice } from './input/choice.js';
import { decompress } from './input/decompress.js';
import { detectFormat, formatByExtension, hasHardMark, layoutOf } from './input/detect.js';
import { type Head, readHead } from './input/head.js';
import { fail, Place } from './input/place.js';
import { looksPseudoBoolean, readPseudoBoolean } from './pseudo-boolean/read.js';
import { quadraticProblem } from './quadratic/reduce.js';

export interface ReadOptions {
  /** The file's name, for messages and for its extension. */
  readonly name?: string;
  /** Overrides what the content and the extension suggest. */
  readonly format?: Format;
  /** How a Hamiltonian cycle becomes clauses. The default is `successor`. */
  readonly encoding?: Encoding;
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

function* read(text: Lookahead, options: ReadOptions, place: Place): Task<Problem> {
  const head = yield* readHead(text);
  const format =
    options.format ?? (looksPseudoBoolean(head) ? 'opb' : detectFormat(head, options.name ?? ''));
  if (options.encoding && format !== 'hamiltonian') {
    const advice = 'An encoding applies only to the format hamiltonian';
    throw new PincerError('usage', `${advice}, and this file is read as ${format}.`);
  }
  if (format === 'opb' || format === 'wbo') return yield* readPseudoBoolean(text, place);
  if (!isGraphFormat(format)) return yield* readClauses(text, dialectOf(head, options), place);
  const graph = yield* readGraph(text, head, { format, place });
  place.line = 1;
  if (format === 'hamiltonian') return yield* hamiltonianProblem(graph, options.encoding);
  const hasLoop = graph.weights.some((_, edge) => graph.from[edge] === graph.to[edge]);
  if (hasLoop && !options.format && format === 'maxcut') {
    place.warn(
      'loops never count in a cut; if they are linear terms, give the format as qubo or ising',
    );
  }
  return yield* quadraticProblem(format, graph);
}

/**
 * Reads any of the formats, compressed or not. A string is the text itself, never a path.
 * A broken file gives a `PincerError` whose message is `name:line: cause`.
 */
export async function readProblem(source: Source, options: ReadOptions = {}): Promise<Problem> {
  const { name = 'input', format, encoding, signal, onWarning } = options;
  if (format !== undefined) checkChoice('format', format, FORMATS);
  if (encoding !== undefined) checkChoice('encoding', encoding, ENCODINGS);
  signal?.throwIfAborted();
  const place = new Place(name, onWarning);
  const bytes = new Lookahead(chunksOf(source));
  let text = bytes;
  try {
    text = await completeTask(decompress(bytes), signal);
    return await completeTask(read(text, options, place), signal);
  } catch (error) {
    // Not awaited, since a stalled source would hold up the error for ever.
    for (const stream of [bytes, text]) stream.close().catch(() => {});
    throw signal?.aborted ? signal.reason : place.locate(error);
  }
}
