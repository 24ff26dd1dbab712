import type { Place } from '../input/place.js';
import { decodeText } from '../input/text.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const TAB = 0x09;
const MINUS = 0x2d;
const ZERO = 0x30;
/** DOS ended text files with this byte. */
const END_OF_FILE = 0x1a;
/** As UTF-8 spells it. Joined files may each begin with one. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
/** Any number of this many digits is exact in a double. */
const SAFE_DIGITS = 15;
/** Longer than any number that we accept, so a word cut to this length is still refused. */
const KEPT_WORD_BYTES = 4096;

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN) || byte === END_OF_FILE;
}

export interface TokenSink {
  /** While set, integers arrive as words, and `endLine` is called. */
  readonly wantsLine: boolean;
  integer(value: number): void;
  word(text: string): void;
  endLine(): void;
}

/** Splits the bytes of a clause file into tokens, and allocates nothing for a plain integer. */
export class ClauseScanner {
  private inComment = false;
  private lastByte = 0;

  constructor(
    private readonly sink: TokenSink,
    private readonly place: Place,
  ) {}

  /** No token may straddle two chunks. */
  scan(bytes: Uint8Array): void {
    const { sink, place } = this;
    const end = bytes.length;
    let i = this.inComment ? this.skipComment(bytes, 0) : 0;
    while (i < end) {
      let byte = bytes[i];
      if (byte <= SPACE && isBlank(byte)) {
        if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
          if (sink.wantsLine) sink.endLine();
          const previous = i > 0 ? bytes[i - 1] : this.lastByte;
          if (byte === CARRIAGE_RETURN || previous !== CARRIAGE_RETURN) place.line++;
        }
        i++;
        continue;
      }
      const start = i;
      const isNegative = byte === MINUS;
      if (isNegative) i++;
      const firstDigit = i;
      let value = 0;
      for (; i < end; i++) {
        byte = bytes[i];
        if (byte < ZERO || byte > ZERO + 9) break;
        value = 10 * value + (byte - ZERO);
      }
      const isInteger = i > firstDigit && i - firstDigit <= SAFE_DIGITS && isBlank(byte);
      if (isInteger && !sink.wantsLine && !(isNegative && value === 0)) {
        sink.integer(isNegative ? -value : value);
      } else {
        i = this.scanWord(bytes, start);
      }
    }
    this.lastByte = bytes[end - 1];
  }

  private scanWord(bytes: Uint8Array, start: number): number {
    let end = start;
    let text = '';
    let isAscii = true;
    for (; end < bytes.length && !isBlank(bytes[end]); end++) {
      if (end - start < KEPT_WORD_BYTES) text += String.fromCharCode(bytes[end]);
      isAscii &&= bytes[end] < 0x80;
    }
    if (text.startsWith(BYTE_ORDER_MARK)) return start + BYTE_ORDER_MARK.length;
    const isComment = text[0] === 'c' || text[0] === 'C' || text[0] === '#';
    if (isComment && !(this.sink.wantsLine && text.toLowerCase() === 'cnf')) {
      return this.skipComment(bytes, end);
    }
    this.sink.word(isAscii ? text : decodeText(bytes.subarray(start, end)));
    return end;
  }

  private skipComment(bytes: Uint8Array, start: number): number {
    let i = start;
    while (i < bytes.length && bytes[i] !== LINE_FEED && bytes[i] !== CARRIAGE_RETURN) i++;
    this.inComment = i === bytes.length;
    return i;
  }
}
