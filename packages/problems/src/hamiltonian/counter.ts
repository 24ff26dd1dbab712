import { type Assignment, type FormulaBuilder, literalOf, negate } from '@pincer/core';

/** A shift register. Its new bit is the exclusive-or of its last bit and the bit at `tap`. */
interface Register {
  readonly width: number;
  readonly period: number;
  /** With no tap, the new bit is the opposite of the last. */
  readonly tap?: number;
}

/** A twisted ring has every state on one orbit. The periods of the others are odd and coprime. */
const RINGS: readonly Register[] = [
  { width: 1, period: 2 },
  { width: 2, period: 4 },
];

/** Maximal-length registers: every state but zero is on one orbit. */
const FEEDBACK_REGISTERS: readonly Register[] = [
  { width: 2, period: 3, tap: 0 },
  { width: 3, period: 7, tap: 1 },
  { width: 5, period: 31, tap: 2 },
  { width: 7, period: 127, tap: 5 },
  { width: 11, period: 2047, tap: 8 },
];

function widthOf(registers: readonly Register[]): number {
  return registers.reduce((sum, { width }) => sum + width, 0);
}

/** Short periods refute most subtours soonest, so they are always taken before long ones. */
function chooseRegisters(length: number): Register[] {
  const chosen: Register[] = [];
  for (const register of FEEDBACK_REGISTERS) {
    const reached = chosen.reduce((product, { period }) => product * period, 1);
    const ring = RINGS.find(({ period }) => period * reached >= length);
    if (ring) return [ring, ...chosen];
    chosen.push(register);
  }
  return [RINGS[0], ...chosen];
}

/**
 * Counts steps modulo several coprime periods, after Heule's "Chinese remainder encoding for
 * Hamiltonian cycles". Their product is at least `length`, so no shorter loop brings it round.
 * A counter's bits are `width` variables in a row, named by the first.
 */
export class Counter {
  readonly width: number;
  private readonly registers: readonly (Register & { readonly offset: number })[];

  constructor(length: number) {
    const registers = chooseRegisters(length);
    this.width = widthOf(registers);
    this.registers = registers.map((register, i) => ({
      ...register,
      offset: widthOf(registers.slice(0, i)),
    }));
  }

  start(): Uint8Array {
    return new Uint8Array(this.width).fill(1);
  }

  step(bits: Assignment): Uint8Array {
    const next = new Uint8Array(this.width);
    for (const { offset, width, tap } of this.registers) {
      next.set(bits.subarray(offset, offset + width - 1), offset + 1);
      next[offset] = bits[offset + width - 1] ^ (tap === undefined ? 1 : bits[offset + tap]);
    }
    return next;
  }

  /** Zero would follow itself for ever. */
  forbidZero(builder: FormulaBuilder, counter: number): void {
    for (const { offset, width, tap } of this.registers) {
      if (tap === undefined) continue;
      builder.addHard(Array.from({ length: width }, (_, bit) => literalOf(counter + offset + bit)));
    }
  }

  /** Unless some literal of `unless` is true, the counter holds `bits`. */
  requireValue(builder: FormulaBuilder, unless: number[], counter: number, bits: Assignment): void {
    for (const [i, bit] of bits.entries())
      builder.addHard([...unless, literalOf(counter + i, bit === 0)]);
  }

  /** When `arc` is true, counter `next` is one step after counter `last`. */
  requireStep(builder: FormulaBuilder, arc: number, last: number, next: number): void {
    const requireEqual = (unless: readonly number[], left: number, right: number): void => {
      builder.addHard([negate(arc), ...unless, negate(left), right]);
      builder.addHard([negate(arc), ...unless, left, negate(right)]);
    };
    for (const { offset, width, tap } of this.registers) {
      for (let bit = offset + 1; bit < offset + width; bit++) {
        requireEqual([], literalOf(next + bit), literalOf(last + bit - 1));
      }
      const fresh = literalOf(next + offset);
      const oldest = literalOf(last + offset + width - 1);
      if (tap === undefined) {
        requireEqual([], fresh, negate(oldest));
      } else {
        requireEqual([literalOf(last + offset + tap)], fresh, oldest);
        requireEqual([literalOf(last + offset + tap, true)], fresh, negate(oldest));
      }
    }
  }
}
