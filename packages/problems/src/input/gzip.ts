// The platforms' own decoders disagree on joined members: some drop them, and some refuse them.
import { Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2 } from 'pako';
import { CHUNK_BYTES } from './bytes.js';

/** zlib's way to ask for a gzip wrapper round the largest window. */
const GZIP_WINDOW_BITS = 16 + 15;

export function* unpack(archive: Uint8Array): Generator<Uint8Array> {
  // Zero bytes may pad a member to the end of a block.
  for (let rest = archive, start = 0; start >= 0; start = rest.findIndex((byte) => byte !== 0)) {
    const stream = new ZStream();
    zlibInflateInit2(stream, GZIP_WINDOW_BITS);
    Object.assign(stream, { input: rest, next_in: start, avail_in: rest.length - start });
    for (let status: number = Z_OK; status !== Z_STREAM_END; ) {
      const output = new Uint8Array(CHUNK_BYTES);
      Object.assign(stream, { output, next_out: 0, avail_out: CHUNK_BYTES });
      status = zlibInflate(stream, Z_NO_FLUSH);
      if (status < Z_OK) throw new Error(stream.msg || 'its end is missing');
      yield output.subarray(0, stream.next_out);
    }
    rest = rest.subarray(stream.next_in);
  }
}
