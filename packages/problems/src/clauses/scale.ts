import { exactWeight, type Task } from '@pincer/core';
import { isPause } from '../input/pace.js';
import { decimalsOf, magnitude, powerOfTen, unitsOf } from '../weight.js';
import type { ExactClauses } from './exact-clauses.js';

/** Below this total, doubles hold every cost and its quarters exactly. */
const SCALED_LIMIT = 2n ** 50n;

/** A weight w becomes the whole number ⌊w · 10^decimals ÷ unit⌋. */
export interface Scale {
  readonly decimals: number;
  readonly unit: bigint;
  readonly isExact: boolean;
}

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right > 0n) [left, right] = [right, left % right];
  return left;
}

/** The finest scale at which the weights are whole numbers of a workable size. */
export function* chooseScale({ plain, awkward, offset }: ExactClauses): Task<Scale> {
  const weightDecimals = awkward.weights.reduce<number>(
    (most, weight) => Math.max(most, decimalsOf(weight)),
    0,
  );
  const decimals = Math.max(weightDecimals, decimalsOf(offset));
  let divisor = plain.constant;
  for (let clause = plain.hardCount; clause < plain.clauseCount && divisor !== 1n; clause++) {
    divisor = greatestCommonDivisor(exactWeight(plain, clause), divisor);
    if (isPause(clause)) yield 0;
  }
  divisor *= powerOfTen(decimals);
  let total = (plain.softWeight + plain.constant) * powerOfTen(decimals);
  let heaviest = 0n;
  for (const [index, weight] of awkward.weights.entries()) {
    const units = unitsOf(magnitude(weight), decimals);
    divisor = greatestCommonDivisor(units, divisor);
    total += units;
    if (units > heaviest) heaviest = units;
    if (isPause(index)) yield 0;
  }
  divisor ||= 1n;
  // Whole weights stay exact for as long as a formula can hold each of them.
  const fits = weightDecimals === 0 && heaviest / divisor < 2n ** 64n;
  if (fits || total / divisor <= SCALED_LIMIT) return { decimals, unit: divisor, isExact: true };
  return { decimals, unit: powerOfTen(String(total / SCALED_LIMIT).length), isExact: false };
}
