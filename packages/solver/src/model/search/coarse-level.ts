import { decimalToNumber } from '@pincer/core';
import { type Expression, weigh } from '../expressions/expressions.js';
import { type Exact, fromUnits, subtract, toDecimal, unitsOf } from '../expressions/numbers.js';
import { expand } from '../expressions/traversal.js';
import type { Level } from '../question.js';

/** The cost is cut to about this many digits, which doubles hold with room to spare. */
const DIGITS = 13;

/**
 * The level with fewer decimals, unless that would not help. Weights are rounded down, on terms that
 * are never negative, so each bound on it is one on the level.
 */
export function coarseLevel(level: Level): Level | undefined {
  const { cost } = level;
  const span = decimalToNumber(toDecimal(subtract(cost.greatest, cost.least)));
  const decimals = DIGITS - Math.ceil(Math.log10(span));
  if (!(decimals >= 0 && decimals < cost.decimals)) return undefined;
  const step = 10n ** BigInt(cost.decimals - decimals);
  const roundDown = (whole: Exact): Exact => {
    const units = unitsOf(whole);
    return fromUnits(units / step - (units % step < 0n ? 1n : 0n), decimals);
  };
  const terms: Expression[] = [];
  const weights: Exact[] = [];
  const constant = expand(cost, (term, weight) => {
    terms.push(term);
    weights.push(roundDown(weight));
  });
  return { ...level, cost: weigh(terms, weights, roundDown(constant)) };
}
