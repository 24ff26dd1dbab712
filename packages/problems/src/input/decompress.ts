import { completeTask, isPincerError, messageOf, type Task } from '@pincer/core';
import { LIMITS } from '../limits.js';
import { type Chunks, drain, eachOf, join, Lookahead, slicesOf, streamOf } from './bytes.js';
import { fail } from './place.js';

interface Codec {
  readonly name: string;
  readonly magic: RegExp;
  load(): Promise<(archive: Uint8Array) => Chunks | Iterable<Uint8Array>>;
}

/** The platform's decoder, which checks the sum that ends each member. */
function gunzip(archive: Uint8Array): Chunks {
  return drain(streamOf(archive).pipeThrough(new DecompressionStream('gzip')));
}

const HEAD_BYTES = 10;

/** Each pattern is on the first bytes, in hexadecimal. */
const CODECS: readonly Codec[] = [
  { name: 'gzip', magic: /^1f8b/, load: async () => gunzip },
  { name: 'xz', magic: /^fd377a585a00/, load: async () => (await import('./xz.js')).unxz },
  {
    name: 'bzip2',
    magic: /^425a683[1-9](3141|1772|$)/,
    load: async () => (await import('./bzip2.js')).bunzip2,
  },
  {
    name: 'zstd',
    magic: /^(28b52ffd|5.2a4d18)/,
    load: async () => (await import('./zstd.js')).unzstd,
  },
];

function* gather(chunks: Chunks): Task<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  yield* eachOf(chunks, (chunk) => {
    size += chunk.length;
    if (size > LIMITS.archiveBytes) {
      fail(`the archive passes the limit of ${LIMITS.archiveBytes} bytes: unpack it first`);
    }
    pieces.push(chunk);
  });
  return join(pieces);
}

/** The bytes themselves, or what they unpack to. An archive is held whole, but its text is not. */
export async function* decompress(chunks: Chunks, signal?: AbortSignal): Chunks {
  const input = new Lookahead(chunks);
  const head = (await input.peek(HEAD_BYTES)).subarray(0, HEAD_BYTES);
  const hex = Array.from(head, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const codec = CODECS.find(({ magic }) => magic.test(hex));
  if (!codec) return yield* input;
  const archive = await completeTask(gather(input), signal);
  const unpack = await codec.load();
  try {
    for await (const piece of unpack(archive)) yield* slicesOf(piece);
  } catch (error) {
    if (isPincerError(error)) throw error;
    fail(`the ${codec.name} data is cut off or damaged (${messageOf(error)})`);
  }
}
