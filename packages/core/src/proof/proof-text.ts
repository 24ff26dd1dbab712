/** The file's variables, the selectors of its soft clauses, and the variables that stages add. */
const PREFIXES = { input: 0, selector: 1, extension: 2 } as const;

/** The greatest index that a name can have. */
export const MAX_INDEX: number = 2 ** 28 - 1;

/** A literal of the proof spells its own name. It is never 0, and `negate` works on it. */
export function nameOf(kind: keyof typeof PREFIXES, index: number): number {
  return (index << 3) | (PREFIXES[kind] << 1);
}

const PIECE_BYTES = 2 ** 18;
/** Room for any one token, and for the bytes that a write of four may spill after it. */
const TOKEN_BYTES = 32;
const SPACE = 0x20;

/** Up to four characters as a little-endian word. */
function pack(ascii: string): number {
  let word = 0;
  for (let i = 0; i < ascii.length; i++) word |= ascii.charCodeAt(i) << (8 * i);
  return word;
}

/** By the low three bits of a literal: how its name starts, after a space. */
const LEADS = [' x', ' ~x', ' _b', ' ~_b', ' y', ' ~y'];
const LEAD_WORDS = Int32Array.from(LEADS, pack);
const LEAD_LENGTHS = Uint8Array.from(LEADS, (lead) => lead.length);
const COEFFICIENT_ONE = pack(' 1');
const GROUP = 10_000;
/** Each number below `GROUP`, with its leading zeros. */
const GROUPS = new Int32Array(GROUP).map((_, value) => pack(`${value}`.padStart(4, '0')));

/** Spells tokens into pieces of bytes, four characters at a time, and makes no strings for them. */
export class ProofText {
  private readonly bytes = new Uint8Array(PIECE_BYTES + TOKEN_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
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
    this.digits(value | 0);
    return this;
  }

  /** A space, and a literal made by `nameOf`. */
  literal(literal: number): this {
    if (this.end >= PIECE_BYTES) this.flush();
    this.put(LEAD_WORDS[literal & 7], LEAD_LENGTHS[literal & 7]);
    this.digits(literal >> 3);
    return this;
  }

  /** The literal with a coefficient of 1. */
  term(literal: number): void {
    this.put(COEFFICIENT_ONE, 2);
    this.literal(literal);
  }

  flush(): void {
    const piece = this.bytes.slice(0, this.end);
    this.end = 0;
    this.write(piece);
  }

  private put(word: number, length: number): void {
    this.view.setInt32(this.end, word, true);
    this.end += length;
  }

  private digits(value: number): void {
    if (value >= GROUP) {
      this.digits((value / GROUP) | 0);
      this.put(GROUPS[value % GROUP], 4);
      return;
    }
    const zeros = value < 100 ? (value < 10 ? 3 : 2) : value < 1000 ? 1 : 0;
    this.put(GROUPS[value] >> (8 * zeros), 4 - zeros);
  }
}
