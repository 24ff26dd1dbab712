import { PincerError, type Task, wait } from '@pincer/core';
import { fail } from './place.js';

export type Source = string | Uint8Array | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;
export type Chunks = AsyncIterable<Uint8Array>;

/** About a millisecond of parsing. */
export const CHUNK_BYTES = 2 ** 16;

export function* slicesOf(bytes: Uint8Array): Generator<Uint8Array> {
  // Node's Buffer is a subclass. One kind of array keeps the parser's loop monomorphic.
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, bytes.length - start);
    yield new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
  }
}

/** Not every browser can iterate a stream. */
export async function* drain(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that failed rejects again here, and its error is already on the way up.
    reader.cancel().catch(() => {});
  }
}

/** Visits the items of a stream inside a task, which yields after each. */
export function* eachOf<Item>(items: AsyncIterable<Item>, visit: (item: Item) => void): Task {
  const stream = items[Symbol.asyncIterator]();
  for (let next = yield* wait(stream.next()); !next.done; next = yield* wait(stream.next())) {
    visit(next.value);
  }
}

function bytesOf(piece: unknown): Uint8Array {
  if (typeof piece === 'string') return new TextEncoder().encode(piece);
  if (ArrayBuffer.isView(piece)) return piece as Uint8Array;
  throw new PincerError('usage', 'A problem is read from text, bytes or a stream of bytes.');
}

export async function* chunksOf(source: Source): Chunks {
  const isStream =
    typeof source === 'object' &&
    source !== null &&
    ('getReader' in source || Symbol.asyncIterator in source);
  if (!isStream) return yield* slicesOf(bytesOf(source));
  const pieces = 'getReader' in source ? drain(source) : (source as Chunks);
  // Copied, because later stages hold on to chunks and a source may refill its buffer.
  for await (const piece of pieces) yield* slicesOf(new Uint8Array(bytesOf(piece)));
}

export function join(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let end = 0;
  for (const piece of pieces) {
    whole.set(piece, end);
    end += piece.length;
  }
  return whole;
}

/** A stream whose first bytes can be looked at before it is read. */
export class Lookahead implements Chunks {
  private readonly rest: AsyncIterator<Uint8Array>;
  private head: Uint8Array = new Uint8Array(0);

  constructor(chunks: Chunks) {
    this.rest = chunks[Symbol.asyncIterator]();
  }

  /** The first `length` bytes, or all of a shorter stream. */
  *peek(length: number): Task<Uint8Array> {
    const pieces = [this.head];
    for (let size = this.head.length; size < length; ) {
      const next = yield* wait(this.rest.next());
      if (next.done) break;
      pieces.push(next.value);
      size += next.value.length;
    }
    this.head = join(pieces);
    return this.head.subarray(0, length);
  }

  /** Every byte. `what` names the stream if it is longer than `limit`. */
  *whole(limit: number, what: string): Task<Uint8Array> {
    const bytes = yield* this.peek(limit + 1);
    return bytes.length > limit ? fail(`${what} passes the limit of ${limit} bytes`) : bytes;
  }

  async close(): Promise<void> {
    await this.rest.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    yield* slicesOf(this.head);
    yield* { [Symbol.asyncIterator]: () => this.rest };
  }
}
