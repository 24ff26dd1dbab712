import { completeTask, isPincerError, messageOf, type Task, wait } from '@pincer/core';
import { LIMITS } from '../limits.js';
import { type Chunks, chunksOf, Lookahead, type Source, slicesOf } from './bytes.js';
import { fail, Position } from './place.js';

type Unpack = (archive: Uint8Array) => Chunks | Iterable<Uint8Array>;
type Codec = [name: string, magic: RegExp, load: () => Promise<{ unpack: Unpack }>];

const HEAD_BYTES = 10;

/** Each pattern is on the first bytes, in hexadecimal. */
const CODECS: readonly Codec[] = [
  ['gzip', /^1f8b/, () => import('./gzip.js')],
  ['xz', /^fd377a585a00/, () => import('./xz.js')],
  ['bzip2', /^425a683[1-9](3141|1772|$)/, () => import('./bzip2.js')],
  ['zstd', /^(28b52ffd|5.2a4d18)/, () => import('./zstd.js')],
];

async function* unpacked(name: string, pieces: ReturnType<Unpack>): Chunks {
  try {
    for await (const piece of pieces) yield* slicesOf(piece);
  } catch (error) {
    if (isPincerError(error)) throw error;
    const cause = messageOf(error);
    if (/allocat|memory/i.test(cause)) fail(`memory ran out while unpacking the ${name} data`);
    fail(`the ${name} data is cut off or damaged (${cause})`);
  }
}

/** The bytes themselves, or what they unpack to. An archive is held whole, but its text is not. */
export function* decompress(input: Lookahead): Task<Lookahead> {
  const head = yield* input.peek(HEAD_BYTES);
  const hex = Array.from(head, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const [name, , load] = CODECS.find(([, magic]) => magic.test(hex)) ?? [];
  if (!name || !load) return input;
  const archive = yield* input.whole(LIMITS.archiveBytes, 'the archive');
  const { unpack } = yield* wait(load());
  return new Lookahead(unpacked(name, unpack(archive)));
}

/** The same as a stream, for a reader of its own. `name` is for messages. */
export async function* decompressed(source: Source, name = 'input'): AsyncIterable<Uint8Array> {
  const bytes = new Lookahead(chunksOf(source));
  try {
    yield* await completeTask(decompress(bytes));
  } catch (error) {
    throw new Position(name).locate(error);
  } finally {
    bytes.close().catch(() => {});
  }
}
