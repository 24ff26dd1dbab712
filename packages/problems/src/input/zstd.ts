import { Decompress } from 'fzstd';
import xxhash, { type XXHash } from 'xxhash-wasm';
import { LIMITS } from '../limits.js';
import type { Chunks } from './bytes.js';
import { fail } from './place.js';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const RUN_LENGTH_BLOCK = 1;

class Cursor {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  skip(length: number): void {
    this.position += length;
    if (this.position > this.bytes.length) throw new Error('its end is missing');
  }

  /** A little-endian number. */
  read(length: number): number {
    this.skip(length);
    const bytes = this.bytes.subarray(this.position - length, this.position);
    return bytes.reduceRight((value, byte) => 256 * value + byte, 0);
  }
}

/** RFC 8878, section 3.1.1.1. */
function readFrameHeader(cursor: Cursor): { window: number; hasChecksum: boolean } {
  const flags = cursor.read(1);
  const isOneSegment = (flags & 0x20) !== 0;
  const descriptor = isOneSegment ? 0 : cursor.read(1);
  if (cursor.read([0, 1, 2, 4][flags & 3]) !== 0) fail('zstd dictionaries are not supported');
  const size = cursor.read([isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]);
  const window = isOneSegment ? size : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  checkWindow(window, LIMITS.zstdWindowBytes);
  return { window, hasChecksum: (flags & 4) !== 0 };
}

function checkWindow(bytes: number, limit: number): void {
  if (bytes > limit) fail(`the zstd window passes the limit of ${limit} bytes: unpack it first`);
}

/**
 * The decoder ignores checksums, and unpacks at once all that it is given. So it gets one block at
 * a time, and the checksum is compared here.
 */
function* unpackFrame(cursor: Cursor, start: number, hash: XXHash<bigint>): Generator<Uint8Array> {
  const { window, hasChecksum } = readFrameHeader(cursor);
  let size = 0;
  const pieces: Uint8Array[] = [];
  const decoder = new Decompress((piece) => pieces.push(piece.slice()));
  for (let isLast = false; !isLast; start = cursor.position) {
    const header = cursor.read(3);
    isLast = (header & 1) === 1;
    cursor.skip(((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3);
    const checksum = isLast && hasChecksum ? cursor.read(4) : undefined;
    decoder.push(cursor.bytes.subarray(start, cursor.position), isLast);
    for (const piece of pieces) hash.update(piece);
    for (const piece of pieces) size += piece.length;
    // A match reaches no further back than the window, nor than the start of the frame.
    checkWindow(Math.min(window, size), LIMITS.zstdReachBytes);
    if (checksum !== undefined && BigInt(checksum) !== BigInt.asUintN(32, hash.digest())) {
      throw new Error('its checksum is wrong');
    }
    yield* pieces.splice(0);
  }
}

export async function* unpack(archive: Uint8Array): Chunks {
  const { create64 } = await xxhash();
  const cursor = new Cursor(archive);
  while (cursor.position < archive.length) {
    const start = cursor.position;
    const magic = cursor.read(4);
    if (magic === FRAME_MAGIC) yield* unpackFrame(cursor, start, create64());
    else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) cursor.skip(cursor.read(4));
    else throw new Error('a frame has no header');
  }
}
