import xz from 'xz-decompress';
import { type Chunks, drain, startsWith, streamOf } from './bytes.js';
import { fail } from './place.js';

const HEADER = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
const SHA_256 = [...HEADER, 0x00, 0x0a];
const FOOTER = [0x59, 0x5a];

/** Where the stream before `end` stops, not counting its padding, or −1 if none stops there. */
function streamEnd(archive: Uint8Array, end: number): number {
  while (end > 0 && archive[end - 1] === 0) end--;
  return startsWith(archive, FOOTER, end - FOOTER.length) ? end : -1;
}

/** The decoder stops in silence after one stream, so joined archives are split for it. */
function* streamsOf(archive: Uint8Array): Generator<Uint8Array> {
  if (streamEnd(archive, archive.length) < 0) throw new Error('its end is missing');
  let start = 0;
  // Streams and their padding are multiples of four bytes long.
  for (let at = 4; at < archive.length; at += 4) {
    if (archive[at] !== HEADER[0] || !startsWith(archive, HEADER, at)) continue;
    if (streamEnd(archive, at) < 0) continue;
    yield archive.subarray(start, at);
    start = at;
  }
  yield archive.subarray(start);
}

export async function* unxz(archive: Uint8Array): Chunks {
  if (startsWith(archive, SHA_256))
    fail('xz with a SHA-256 check is not supported: unpack it first');
  for (const stream of streamsOf(archive)) yield* drain(new xz.XzReadableStream(streamOf(stream)));
}
