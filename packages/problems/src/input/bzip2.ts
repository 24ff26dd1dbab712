// The package's entry point needs Node's streams. Its block decoder runs anywhere.
import bzip2 from 'unbzip2-stream/lib/bzip2.js';

const BLOCK_UNIT = 100_000;
const BYTE_BITS = 8;

class BitReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isDone(): boolean {
    return this.position >= BYTE_BITS * this.bytes.length;
  }

  /** The next `count` bits. The decoder passes `null` to skip to the end of the byte. */
  readonly read = (count: number | null): number => {
    let value = 0;
    let left = count ?? -this.position & (BYTE_BITS - 1);
    for (; left > 0; left--, this.position++) {
      if (this.isDone) throw new Error('its end is missing');
      const byte = this.bytes[Math.floor(this.position / BYTE_BITS)];
      value = (value << 1) | ((byte >> (7 - (this.position & 7))) & 1);
    }
    return value;
  };
}

export function* unpack(archive: Uint8Array): Generator<Uint8Array> {
  const bits = new BitReader(archive);
  let output = new Uint8Array(BLOCK_UNIT);
  let length = 0;
  const write = (byte: number): void => {
    if (length === output.length) {
      const larger = new Uint8Array(2 * length);
      larger.set(output);
      output = larger;
    }
    output[length++] = byte;
  };
  // Parallel compressors join many streams, each with a header of its own.
  while (!bits.isDone) {
    const scratch = new Int32Array(BLOCK_UNIT * bzip2.header(bits.read));
    for (let checksum: number | null = 0; checksum !== null; length = 0) {
      checksum = bzip2.decompress(bits.read, write, scratch, scratch.length, checksum);
      yield output.slice(0, length);
    }
  }
}
