import { literalOf, negate } from '@pincer/core';
import type { ClauseSink } from './sink.js';

/**
 * A count in unary: digit i is forced true once the count exceeds i. Nothing forces a digit false,
 * which is all that an upper bound needs, and halves the clauses.
 */
export type Unary = readonly number[];

/** Above this many pairs of digits for each digit, an odd-even merge is the smaller encoding. */
const DIRECT_PAIRS_PER_DIGIT = 12;

/** Adds digits to `sum`, the count of `left` and `right` together, until it has `length`. */
export function extendSum(
  sink: ClauseSink,
  left: Unary,
  right: Unary,
  sum: number[],
  length: number,
): void {
  while (sum.length < Math.min(length, left.length + right.length)) {
    const total = sum.length + 1;
    const digit = literalOf(sink.addVariable());
    sum.push(digit);
    for (let i = Math.max(0, total - right.length); i <= Math.min(total, left.length); i++) {
      if (i === 0) sink.addClause([digit, negate(right[total - 1])]);
      else if (i === total) sink.addClause([digit, negate(left[total - 1])]);
      else sink.addClause([digit, negate(left[i - 1]), negate(right[total - i - 1])]);
    }
  }
}

/** Every second digit. From 0 it is half the count rounded up, and from 1 rounded down. */
export function halve(count: Unary, first: 0 | 1): Unary {
  return count.filter((_, i) => i % 2 === first);
}

/** The first `limit` digits of the sum of two counts. */
export function addCounts(sink: ClauseSink, left: Unary, right: Unary, limit: number): Unary {
  if (left.length === 0 || right.length === 0) return [...left, ...right].slice(0, limit);
  const digits = left.length + right.length;
  if (left.length * right.length <= DIRECT_PAIRS_PER_DIGIT * digits) {
    const sum: number[] = [];
    extendSum(sink, left, right, sum, limit);
    return sum;
  }
  // Batcher's merge: the sums of the halves differ by at most 2, so one row of swaps sorts them.
  const upper = addCounts(sink, halve(left, 0), halve(right, 0), Math.floor(limit / 2) + 1);
  const lower = addCounts(sink, halve(left, 1), halve(right, 1), Math.floor(limit / 2));
  const sum = [upper[0]];
  for (let i = 0; sum.length < Math.min(limit, digits); i++) {
    const room = limit - sum.length;
    sum.push(...addCounts(sink, upper.slice(i + 1, i + 2), lower.slice(i, i + 1), room));
  }
  return sum;
}

/** The first `limit` digits of the number of true literals. */
export function countTrue(sink: ClauseSink, literals: readonly number[], limit: number): Unary {
  if (literals.length <= 1) return literals;
  const middle = literals.length >> 1;
  const left = countTrue(sink, literals.slice(0, middle), limit);
  const right = countTrue(sink, literals.slice(middle), limit);
  return addCounts(sink, left, right, limit);
}

/** About how many clauses `countTrue` writes. */
export function estimateCount(inputs: number, limit: number): number {
  const depth = Math.log2(Math.min(inputs, limit) + 1);
  return inputs * (1 + depth * depth);
}
