import { completeTask, type Injection, type Plugin, type Problem } from '@pincer/core';
import { FormatSet } from './format-set.js';
import { COUPLERS, type Couplers, ENCODINGS, type Encoding, type Format } from './formats.js';
import { chunksOf, Lookahead, type Source } from './input/bytes.js';
import { checkChoice } from './input/choice.js';
import { decompress } from './input/decompress.js';
import { looksLikePath } from './input/detect.js';
import { openFile } from './input/open-file.js';
import { fail, Position } from './input/place.js';
import { quote } from './weight.js';

export interface ReadOptions extends Injection {
  /** The file's name, for messages and for its extension. */
  readonly name?: string;
  /** Overrides what the content and the extension suggest. A plugin's may have options. */
  readonly format?: Format | (string & {});
  /** Those of the contract `format` join the built-in formats. */
  readonly plugins?: readonly Plugin[];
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

/**
 * Reads any of the formats, compressed or not. A string is the text itself, never a path.
 * A broken file gives a `PincerError` whose message is `name:line: cause`.
 */
export async function readProblem(source: Source, options: ReadOptions = {}): Promise<Problem> {
  const { name = 'input', format, encoding, couplers, signal, onWarning } = options;
  const formats = new FormatSet(options.plugins, options);
  const given = format === undefined ? undefined : formats.parse(format);
  if (encoding !== undefined) checkChoice('encoding', encoding, ENCODINGS);
  if (couplers !== undefined) checkChoice('count of couplers', couplers, COUPLERS);
  signal?.throwIfAborted();
  const place = new Position(name, onWarning);
  const bytes = new Lookahead(chunksOf(source));
  let text = bytes;
  try {
    if (typeof source === 'string' && looksLikePath(source)) {
      fail(`${quote(source)} looks like a path: give the file's text, bytes or stream`);
    }
    text = await completeTask(decompress(bytes), signal);
    const chosen = given ?? (await completeTask(formats.detect(text, name), signal));
    const file = openFile(text, place, given !== undefined);
    return await completeTask(formats.create(chosen, options).read(file), signal);
  } catch (error) {
    // Not awaited, since a stalled source would hold up the error for ever.
    for (const stream of [bytes, text]) stream.close().catch(() => {});
    throw signal?.aborted ? signal.reason : place.locate(error);
  }
}
