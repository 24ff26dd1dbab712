import { isNegated } from '../formula/literal.js';

/** The file's variables, the selectors of its soft clauses, and the variables that stages add. */
const PREFIXES = { input: 0, selector: 1, extension: 2 } as const;
const LETTERS = ['x', 'b', 'y'].map((letter) => letter.charCodeAt(0));

/** The greatest index that a name can have. */
export const MAX_INDEX: number = 2 ** 28 - 1;

/** A literal of the proof spells its own name. It is never 0, and `negate` works on it. */
export function nameOf(kind: keyof typeof PREFIXES, index: number): number {
  return (index << 3) | (PREFIXES[kind] << 1);
}

const PIECE_BYTES = 2 ** 18;
/** No literal, and no number below 2^31, is longer. */
const TOKEN_BYTES = 16;
const SPACE = 0x20;
const ZERO = 0x30;
const UNDERSCORE = 0x5f;
const TILDE = 0x7e;

/** Spells tokens into pieces of bytes, and makes no string for a literal or a small number. */
export class ProofText {
  private readonly bytes = new Uint8Array(PIECE_BYTES + TOKEN_BYTES);
  private end = 0;

  constructor(private readonly write: (bytes: Uint8Array) => void) {}

  text(ascii: string): this {
    for (let i = 0; i < ascii.length; i++) {
      if (this.end >= PIECE_BYTES) this.flush();
      this.bytes[this.end++] = ascii.charCodeAt(i);
    }
    return this;
  }

  /** A space, and a whole number that is not negative. */
  number(value: number | bigint): this {
    if (typeof value === 'bigint' || value >= 2 ** 31) return this.text(` ${value}`);
    if (this.end >= PIECE_BYTES) this.flush();
    this.bytes[this.end++] = SPACE;
    return this.digits(value);
  }

  /** A space, and a literal made by `nameOf`. */
  literal(literal: number): this {
    if (this.end >= PIECE_BYTES) this.flush();
    const { bytes } = this;
    const prefix = (literal >> 1) & 3;
    bytes[this.end++] = SPACE;
    if (isNegated(literal)) bytes[this.end++] = TILDE;
    if (prefix === PREFIXES.selector) bytes[this.end++] = UNDERSCORE;
    bytes[this.end++] = LETTERS[prefix];
    return this.digits(literal >> 3);
  }

  flush(): void {
    const piece = this.bytes.slice(0, this.end);
    this.end = 0;
    this.write(piece);
  }

  private digits(value: number): this {
    let last = this.end;
    for (let power = 10; power <= value; power *= 10) last++;
    for (let i = last, rest = value | 0; i >= this.end; i--, rest = (rest / 10) | 0) {
      this.bytes[i] = ZERO + (rest % 10);
    }
    this.end = last + 1;
    return this;
  }
}
