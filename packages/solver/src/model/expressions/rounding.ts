import { decimalToNumber } from '@pincer/core';
import type { Expression, Quantity } from './expressions.js';
import type { Exact } from './numbers.js';

/** A sum with fewer decimals than this holds no number that looks rounded. */
const FEWEST_DECIMALS = 7;
/** All the digits of a double, and all but a few of them the same: 3.3000000000000003. */
const LOOKS_ROUNDED = /^(?=-?\d{15})-?\d+(0{8}|9{8})\d{1,2}$/;

function roundedNumberIn(root: Quantity): Exact | undefined {
  const sums = new Set<Expression>([root]);
  for (const { operands, factors, constant } of sums as Set<Quantity>) {
    const found = [constant, ...factors].find(
      (value) => typeof value !== 'number' && LOOKS_ROUNDED.test(String(value.units)),
    );
    if (found) return found;
    for (const operand of operands) {
      if ('decimals' in operand && operand.decimals >= FEWEST_DECIMALS) sums.add(operand);
    }
  }
  return undefined;
}

/** Comparisons are exact, so the error of a computed float decides one that is met exactly. */
export function warnOfRounding(difference: Quantity): void {
  if (difference.decimals < FEWEST_DECIMALS) return;
  difference.owner?.warnOnce('rounding', () => {
    const found = roundedNumberIn(difference);
    if (typeof found !== 'object') return undefined;
    const value = Math.abs(decimalToNumber(found));
    return (
      `A comparison holds the number ${value}, which is not quite ${Number(value.toPrecision(12))}. ` +
      'Comparisons are exact, so round a computed number first, or count in whole units such as cents.'
    );
  });
}
