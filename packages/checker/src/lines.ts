import { CheckError, Rejection, reject } from './errors.js';

/** A file's text, its bytes, or its bytes piece by piece. */
export type Source =
  | string
  | Uint8Array
  | Iterable<Uint8Array>
  | AsyncIterable<Uint8Array>
  | ReadableStream<Uint8Array>;

export interface LineReader {
  readLine(line: string): void;
  finish(): void;
}

const PIECE_BYTES = 2 ** 16;
/** Half of what a string can hold. */
const LONGEST_LINE = 2 ** 28;

async function* piecesOf(source: Source): AsyncIterable<Uint8Array> {
  if (typeof source === 'string') yield new TextEncoder().encode(source);
  else if (ArrayBuffer.isView(source)) yield source as Uint8Array;
  else if (!('getReader' in source)) yield* source;
  else {
    // Not every browser can iterate a stream.
    const reader = source.getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    } finally {
      reader.cancel().catch(() => {});
    }
  }
}

export function wordsOf(line: string): string[] {
  return line.match(/[^\s;:]+|[;:]/g) ?? [];
}

/** Streams a file through a reader, and holds one line at a time. */
export async function readLines(
  file: CheckError['file'],
  source: Source,
  reader: LineReader,
): Promise<void> {
  const decoder = new TextDecoder();
  let lineNumber = 1;
  let rest = '';
  try {
    for await (const piece of piecesOf(source)) {
      for (let start = 0; start < piece.length; start += PIECE_BYTES) {
        const text = decoder.decode(piece.subarray(start, start + PIECE_BYTES), { stream: true });
        const lines = text.split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop() as string;
        if (rest.length > LONGEST_LINE) reject(`a line has over ${LONGEST_LINE} characters`);
        for (const line of lines) {
          reader.readLine(line);
          lineNumber++;
        }
      }
    }
    reader.readLine(rest + decoder.decode());
    reader.finish();
  } catch (error) {
    throw error instanceof Rejection ? new CheckError(file, lineNumber, error.message) : error;
  }
}
