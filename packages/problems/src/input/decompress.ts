import { isPincerError, messageOf } from '@pincer/core';
import { LIMITS } from '../limits.js';
import { type Chunks, drain, join, Lookahead, slicesOf, startsWith } from './bytes.js';
import type { Pace } from './pace.js';
import { fail } from './place.js';

interface Codec {
  readonly name: string;
  matches(head: Uint8Array): boolean;
  load(): Promise<(archive: Uint8Array) => Chunks | Iterable<Uint8Array>>;
}

/** The platform's decoder, which checks the sum that ends each member. */
function gunzip(archive: Uint8Array): Chunks {
  const slices = slicesOf(archive);
  const source = new ReadableStream({
    pull(controller) {
      const next = slices.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  return drain(source.pipeThrough(new DecompressionStream('gzip')));
}

const HEAD_BYTES = 6;

const CODECS: readonly Codec[] = [
  { name: 'gzip', matches: (head) => startsWith(head, [0x1f, 0x8b]), load: async () => gunzip },
];

async function gather(chunks: Chunks, pace: Pace): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.archiveBytes) {
      fail(`the archive passes the limit of ${LIMITS.archiveBytes} bytes: unpack it first`);
    }
    pieces.push(chunk);
    await pace.breathe();
  }
  return join(pieces);
}

/** The bytes themselves, or what they unpack to. An archive is held whole, but its text is not. */
export async function* decompress(chunks: Chunks, pace: Pace): Chunks {
  const input = new Lookahead(chunks);
  const head = await input.peek(HEAD_BYTES);
  const codec = CODECS.find(({ matches }) => matches(head));
  if (!codec) return yield* input;
  const archive = await gather(input, pace);
  const unpack = await codec.load();
  try {
    for await (const piece of unpack(archive)) yield* slicesOf(piece);
  } catch (error) {
    if (isPincerError(error)) throw error;
    fail(`the ${codec.name} data is cut off or damaged (${messageOf(error)})`);
  }
}
