import { messageOf } from '@pincer/core';
import { XzReadableStream } from '#xz';
import { LIMITS } from '../limits.js';
import { type Chunks, drain } from './bytes.js';
import { fail } from './place.js';

const HEADER = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];

/** Whether a footer, which ends in "YZ", comes last before `end`, but for padding. */
function endsStream(archive: Uint8Array, end: number): boolean {
  while (end > 0 && archive[end - 1] === 0) end--;
  return archive[end - 2] === 0x59 && archive[end - 1] === 0x5a;
}

/** The decoder stops in silence after one stream, so joined archives are split for it. */
function* streamsOf(archive: Uint8Array): Generator<Uint8Array> {
  if (!endsStream(archive, archive.length)) throw new Error('its end is missing');
  let start = 0;
  // Streams and their padding are multiples of four bytes long.
  for (let at = 4; at < archive.length; at += 4) {
    if (archive[at] !== HEADER[0] || HEADER.some((byte, i) => archive[at + i] !== byte)) continue;
    if (!endsStream(archive, at)) continue;
    yield archive.subarray(start, at);
    start = at;
  }
  yield archive.subarray(start);
}

export async function* unpack(archive: Uint8Array): Chunks {
  try {
    for (const stream of streamsOf(archive)) {
      yield* drain(new XzReadableStream(new Blob([stream as Uint8Array<ArrayBuffer>]).stream()));
    }
  } catch (error) {
    // These are the `xz_ret` codes of XZ Embedded that do not mean damage.
    const code = /error code (\d)$/.exec(messageOf(error))?.[1];
    if (code === '2' || code === '6') fail('this xz check or filter is not read: unpack it first');
    if (code === '3') throw new Error('out of memory');
    if (code !== '4') throw error;
    fail(
      `the xz dictionary passes the limit of ${LIMITS.xzDictionaryBytes} bytes: unpack it first`,
    );
  }
}
