import { type Decimal, decimalToNumber, subtractDecimals } from './decimal.js';

export type Sense = 'minimize' | 'maximize';

/**
 * The way from a formula's cost to the user's objective, which is
 * (offset + scale·cost) ÷ 10^decimals when minimising and (offset − scale·cost) ÷ 10^decimals
 * when maximising.
 */
export interface Objective {
  readonly sense: Sense;
  readonly scale: bigint;
  readonly offset: bigint;
  readonly decimals: number;
  /** When weights were rounded: the most that the truth can be better, in the units of `offset`. */
  readonly slack: bigint;
}

export const PLAIN_COST: Objective = {
  sense: 'minimize',
  scale: 1n,
  offset: 0n,
  decimals: 0,
  slack: 0n,
};

function direction(objective: Objective): bigint {
  return objective.sense === 'minimize' ? 1n : -1n;
}

export function objectiveAt(objective: Objective, cost: bigint): Decimal {
  const units = objective.offset + direction(objective) * objective.scale * cost;
  return { units, decimals: objective.decimals };
}

/** The user's bound for a lower bound on the cost, widened by any rounding of the weights. */
export function boundAt(objective: Objective, lowerBound: bigint): Decimal {
  const { units, decimals } = objectiveAt(objective, lowerBound);
  return { units: units - direction(objective) * objective.slack, decimals };
}

/** A fractional cost, such as an expected value, in the user's terms. For metrics only. */
export function inUserTerms(objective: Objective, cost: number): number {
  const change = Number(direction(objective) * objective.scale) * cost;
  return (Number(objective.offset) + change) / 10 ** objective.decimals;
}

/** |value − bound| ÷ the larger of their magnitudes, and 0 when they are equal. */
export function gapBetween(value: Decimal, bound: Decimal): number {
  const difference = subtractDecimals(value, bound);
  if (difference.units === 0n) return 0;
  const magnitude = Math.max(Math.abs(decimalToNumber(value)), Math.abs(decimalToNumber(bound)));
  return Math.abs(decimalToNumber(difference)) / magnitude;
}
