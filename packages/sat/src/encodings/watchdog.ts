import { literalOf, negate } from '@pincer/core';
import type { ClauseSink } from './sink.js';
import { addCounts, countTrue, estimateCount, halve, type Unary } from './unary.js';

/** Column j lists the literals whose weight has bit j set. */
export type Columns = readonly (readonly number[])[];

/** Gives literals that can all be true exactly when the sum is at most the bound. */
export type Comparator = (bound: bigint) => number[];

/** No bound up to `greatest` looks at more digits of this column. */
function digitsNeeded(columns: Columns, column: number, greatest: bigint): number {
  const top = BigInt(columns.length - 1);
  return Number(((greatest >> top) + 1n) << (top - BigInt(column)));
}

export function estimateWatchdog(columns: Columns, greatest: bigint): number {
  return columns.reduce(
    (sum, { length }, j) => sum + 1.5 * estimateCount(length, digitsNeeded(columns, j, greatest)),
    0,
  );
}

/**
 * The dynamic polynomial watchdog (Paxian, Reimer and Becker). Each column is counted in unary and
 * carries half its count to the next, so the top one counts ⌊(sum + tare) ÷ 2^top⌋. The tare is a
 * free number below 2^top, chosen so that bound + 1 + tare is a multiple of 2^top.
 */
export function* encodeWatchdog(
  sink: ClauseSink,
  columns: Columns,
  greatest: bigint,
): Generator<void, Comparator> {
  const top = BigInt(columns.length - 1);
  const tareBits = columns.slice(1).map(() => literalOf(sink.addVariable()));
  let count: Unary = [];
  for (let j = 0; j < columns.length; j++) {
    const limit = digitsNeeded(columns, j, greatest);
    const own = countTrue(sink, columns[j].concat(tareBits.slice(j, j + 1)), limit);
    count = addCounts(sink, own, halve(count, 1), limit);
    yield;
  }
  return (bound) => {
    const digit = count[Number(bound >> top)];
    if (digit === undefined) return [];
    // The low bits of the tare are the complement of those of the bound.
    const tare = tareBits.filter((_, j) => ((bound >> BigInt(j)) & 1n) === 0n);
    return [negate(digit), ...tare];
  };
}
