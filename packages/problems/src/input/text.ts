import { LIMITS } from '../limits.js';
import { type Chunks, join, Lookahead, startsWith } from './bytes.js';
import { fail } from './place.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const UTF8_MARK = [0xef, 0xbb, 0xbf];

function wideEncodingOf(head: Uint8Array): string | undefined {
  if (startsWith(head, [0xff, 0xfe]) || (head[0] > 0 && head[1] === 0)) return 'utf-16le';
  if (startsWith(head, [0xfe, 0xff]) || (head[0] === 0 && head[1] > 0)) return 'utf-16be';
  return undefined;
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

/** The same text with no byte-order mark, and as UTF-8 if it was UTF-16. */
export async function* narrowText(chunks: Chunks): Chunks {
  const input = new Lookahead(chunks);
  const head = await input.peek(UTF8_MARK.length);
  if (startsWith(head, UTF8_MARK)) input.skip(UTF8_MARK.length);
  const encoding = wideEncodingOf(head);
  let size = 0;
  for await (const chunk of encoding ? transcode(input, encoding) : input) {
    size += chunk.length;
    if (size > LIMITS.textBytes) fail(`the text passes the limit of ${LIMITS.textBytes} bytes`);
    yield chunk;
  }
}

/**
 * Cuts the stream again so that each chunk ends on a byte that `isBreak`, and adds a last line
 * feed. A run of more than `longest` bytes with no break is passed on as it is.
 */
export async function* alignChunks(
  chunks: Chunks,
  isBreak: (byte: number) => boolean,
  longest: number,
): Chunks {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    let end = chunk.length;
    while (end > 0 && !isBreak(chunk[end - 1])) end--;
    if (end === 0 && heldBytes + chunk.length <= longest) {
      held.push(chunk);
      heldBytes += chunk.length;
      continue;
    }
    if (end === 0) end = chunk.length;
    yield join([...held, chunk.subarray(0, end)]);
    held = [chunk.subarray(end)];
    heldBytes = chunk.length - end;
  }
  yield join([...held, Uint8Array.of(LINE_FEED)]);
}

/** UTF-8, or else the code page of Western Windows, in which different names stay different. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export const LINE_END = /\r\n|\r|\n/;

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** The lines of a text, a batch at a time. */
export async function* linesOf(chunks: Chunks): AsyncIterable<string[]> {
  let lastByte = 0;
  for await (const chunk of alignChunks(chunks, isLineEnd, LIMITS.lineBytes)) {
    const endsEarlierLine = lastByte === CARRIAGE_RETURN && chunk[0] === LINE_FEED;
    lastByte = chunk[chunk.length - 1];
    if (!isLineEnd(lastByte)) fail(`a line passes the limit of ${LIMITS.lineBytes} bytes`);
    yield decodeText(chunk)
      .split(LINE_END)
      .slice(endsEarlierLine ? 1 : 0, -1);
  }
}

export function decodeWhole(bytes: Uint8Array): string {
  const encoding = wideEncodingOf(bytes);
  return encoding ? new TextDecoder(encoding).decode(bytes) : decodeText(bytes);
}
