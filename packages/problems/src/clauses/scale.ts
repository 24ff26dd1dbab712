import { type Assignment, costOf, type Decimal, exactWeight, gcd, type Task } from '@pincer/core';
import { isPause } from '../input/pause.js';
import { approximate, decimalsOf, powerOfTen, unitsOf } from '../weight.js';
import type { ExactClauses } from './exact-clauses.js';

/** Below this total, doubles hold every cost and its quarters exactly. */
const SCALED_LIMIT = 2n ** 50n;

/** A weight w becomes the whole number ⌊w · 10^decimals ÷ unit⌋. */
export interface Scale {
  readonly decimals: number;
  readonly unit: bigint;
  readonly isExact: boolean;
  /** Each awkward weight times 10^decimals. */
  readonly units: readonly bigint[];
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
    divisor = gcd(exactWeight(plain, clause), divisor);
    if (isPause(clause)) yield 0;
  }
  divisor *= powerOfTen(decimals);
  let total = (plain.softWeight + plain.constant) * powerOfTen(decimals);
  let heaviest = 0n;
  const units: bigint[] = [];
  for (const [index, weight] of awkward.weights.entries()) {
    units.push(unitsOf(weight, decimals));
    const size = units[index] < 0n ? -units[index] : units[index];
    if (divisor !== 1n) divisor = gcd(size, divisor);
    total += size;
    if (size > heaviest) heaviest = size;
    if (isPause(index)) yield 0;
  }
  divisor ||= 1n;
  // Whole weights stay exact for as long as a formula can hold each of them.
  const fits = weightDecimals === 0 && heaviest / divisor < 2n ** 64n;
  const isExact = fits || total / divisor <= SCALED_LIMIT;
  const unit = isExact ? divisor : powerOfTen(String(total / SCALED_LIMIT).length);
  return { decimals, unit, isExact, units };
}

/** The objective, from the original weights, of an assignment that keeps the hard clauses. */
export function exactObjective(
  { plain, awkward, sense, offset }: ExactClauses,
  { decimals, units }: Scale,
  assignment: Assignment,
): Decimal {
  let cost = (costOf(plain, assignment) ?? 0n) * powerOfTen(decimals);
  for (let index = 0; index < units.length; index++) {
    if (!awkward.isSatisfied(index, assignment)) cost += units[index];
  }
  return { units: unitsOf(offset, decimals) + (sense === 'minimize' ? cost : -cost), decimals };
}

/** How far below the lightest weight a difference must be to count as rounding. */
const ROUNDING_SHARE = 1e-3;

/** A gap that is too small to hide any clause, so that only the weights' last digits are open. */
export function toleranceOf({ plain, awkward }: ExactClauses): number {
  const lighter = (least: number, weight: number): number => Math.min(least, Math.abs(weight));
  const whole = plain.weights.subarray(plain.hardCount).reduce(lighter, Infinity);
  return ROUNDING_SHARE * awkward.weights.map(approximate).reduce(lighter, whole);
}
