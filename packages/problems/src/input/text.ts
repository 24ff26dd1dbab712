import type { Task } from '@pincer/core';
import { ensureString } from 'ensure-string';
import { LIMITS } from '../limits.js';
import { CHUNK_BYTES, chunksOf, eachOf, join, type Lookahead } from './bytes.js';
import { fail, type Place } from './place.js';

export const LINE_END = /\r\n|\r|\n/;

/** Node 20 takes the bytes 80 to 9F of Windows-1252 for controls, unless it decodes a stream. */
function windowsLetter(control: string): string {
  return new TextDecoder('latin1').decode(Uint8Array.of(control.charCodeAt(0)), { stream: true });
}

/** The text of a whole file in UTF-8, UTF-16 or Windows-1252, with no byte-order mark. */
export function decodeText(file: string | Uint8Array): string {
  // The library knows UTF-16 only by its mark. Without one, the first letter's zero byte tells.
  const unmarked = ['utf-16be', 'utf-16le'].find((_, i) => file[i] === 0 && file[1 - i] !== 0);
  return ensureString(file, { encoding: unmarked })
    .replace(/^(\uFEFF|ï»¿)/, '')
    .replace(/[\x80-\x9f]/g, windowsLetter);
}

export function* readText(input: Lookahead): Task<string> {
  return decodeText(yield* input.whole(LIMITS.decodedBytes, 'the text'));
}

/** Visits each line that is not blank, with `place` on it. */
export function* eachLine(text: string, place: Place, visit: (line: string) => void): Task {
  place.line = 1;
  const batchEnd = /\r\n?|(?<!\r)\n|$/g;
  for (let start = 0; start < text.length; start = batchEnd.lastIndex) {
    batchEnd.lastIndex = Math.min(start + CHUNK_BYTES, text.length);
    for (const line of text.slice(start, batchEnd.exec(text)?.index).split(LINE_END)) {
      if (line.length > LIMITS.lineBytes)
        fail(`a line passes the limit of ${LIMITS.lineBytes} bytes`);
      if (line !== '' && /\S/.test(line)) visit(line);
      place.line++;
    }
    yield 0;
  }
}

/**
 * Streams a file whose words are all ASCII, as bytes. Each chunk ends on a byte that `isBreak`,
 * unless a word is longer than any number, and the last is a line feed.
 */
export function* eachAsciiChunk(
  input: Lookahead,
  isBreak: (byte: number) => boolean,
  visit: (chunk: Uint8Array) => void,
): Task {
  // A scanner cannot read bytes with zeros among them, so such a file is decoded first.
  const chunks = (yield* input.peek(64)).includes(0) ? chunksOf(yield* readText(input)) : input;
  let held: Uint8Array = new Uint8Array(0);
  let size = 0;
  yield* eachOf(chunks, (chunk) => {
    size += chunk.length;
    if (size > LIMITS.textBytes) fail(`the text passes the limit of ${LIMITS.textBytes} bytes`);
    const bytes = join([held, chunk]);
    let end = bytes.length;
    while (end > 0 && !isBreak(bytes[end - 1])) end--;
    if (end === 0 && bytes.length > LIMITS.numberLength) end = bytes.length;
    if (end > 0) visit(bytes.subarray(0, end));
    held = bytes.subarray(end);
  });
  visit(join([held, Uint8Array.of(0x0a)]));
}
