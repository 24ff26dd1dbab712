import { PincerError } from '../errors.js';
import { negate, variableOf } from './literal.js';

export const MAX_VARIABLES = 100_000_000;
export const MAX_LITERALS = 1_000_000_000;

/** Up to this length, comparing every pair of literals is faster than sorting them. */
const SHORT_CLAUSE = 16;

type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** A copy of `array` with `length` items, the new ones 0. */
export function resized<Items extends Numbers>(array: Items, length: number): Items {
  const larger = new (array.constructor as new (length: number) => Items)(length);
  larger.set(array);
  return larger;
}

/** An array with room for `length` items that starts with the items of `array`. */
export function withRoom<Items extends Numbers>(array: Items, length: number): Items {
  return length <= array.length ? array : resized(array, Math.max(length, 2 * array.length));
}

/** A growing list of clauses, none of which names a variable twice. */
export class ClauseList {
  count = 0;
  /** One more than the greatest variable seen, even in a clause that was dropped. */
  variableCount = 0;
  starts: Int32Array = new Int32Array(16);
  literals: Int32Array = new Int32Array(64);

  get literalCount(): number {
    return this.starts[this.count];
  }

  /** Adds a clause without its repeated literals. Drops a tautology, and then returns false. */
  add(clause: ArrayLike<number>, length: number): boolean {
    const start = this.literalCount;
    if (start + length > MAX_LITERALS) {
      throw new PincerError('input', `A formula holds at most ${MAX_LITERALS} literals.`);
    }
    if (start + length > this.literals.length) {
      this.literals = withRoom(this.literals, start + length);
    }
    this.noteVariables(clause, length);
    for (let i = 0; i < length; i++) this.literals[start + i] = clause[i];
    const end =
      length <= SHORT_CLAUSE ? this.cleanShort(start, length) : this.cleanLong(start, length);
    if (end < 0) return false;
    if (this.count + 2 > this.starts.length) this.starts = withRoom(this.starts, this.count + 2);
    this.starts[++this.count] = end;
    return true;
  }

  noteVariables(clause: ArrayLike<number>, length: number): void {
    for (let i = 0; i < length; i++) {
      const literal = clause[i];
      if ((literal | 0) !== literal || literal < 0 || literal >= 2 * MAX_VARIABLES) {
        throw new PincerError(
          'input',
          `${literal} is not a literal of one of the ${MAX_VARIABLES} variables allowed. ` +
            'Make literals with literalOf or fromDimacs.',
        );
      }
      if (variableOf(literal) >= this.variableCount) this.variableCount = variableOf(literal) + 1;
    }
  }

  /** Returns where the cleaned clause ends, or −1 for a tautology. */
  private cleanShort(start: number, length: number): number {
    const { literals } = this;
    let end = start;
    for (let i = start; i < start + length; i++) {
      const literal = literals[i];
      let j = start;
      while (j < end && variableOf(literals[j]) !== variableOf(literal)) j++;
      if (j === end) literals[end++] = literal;
      else if (literals[j] !== literal) return -1;
    }
    return end;
  }

  private cleanLong(start: number, length: number): number {
    const { literals } = this;
    literals.subarray(start, start + length).sort();
    let end = start + 1;
    for (let i = start + 1; i < start + length; i++) {
      if (literals[i] === negate(literals[end - 1])) return -1;
      if (literals[i] !== literals[end - 1]) literals[end++] = literals[i];
    }
    return end;
  }
}
