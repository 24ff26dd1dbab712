import {
  exactWeight,
  type Formula,
  type IntegerProgram,
  linearCostOf,
  type Meter,
  type Task,
} from '@pincer/core';
import { LpRows } from '@pincer/simplex';

/**
 * A part of the formula's integer program, on whole columns from 0 to `ranges`. In each row and
 * cut, all numbers are whole and Σ |coefficient|·range is at most 2^53, so its sums are exact.
 */
export interface Program {
  readonly ranges: Float64Array;
  readonly rows: LpRows;
  /** Rows that only tighten the relaxation. */
  readonly cuts: LpRows;
  /** A point costs at least offset + unit·(costs·x), and just that unless costs had to be rounded. */
  readonly costs: Float64Array;
  readonly offset: bigint;
  readonly unit: bigint;
  /** Column j stands for the formula's column origins[j], less that column's entry of `base`. */
  readonly origins: Int32Array;
  readonly base: Float64Array;
  /** The exact cost of one of the formula's columns. */
  exactCost(origin: number): bigint;
}

/** A double that is at most the number. */
export function roundDown(value: bigint): number {
  const near = Number(value);
  return Number.isSafeInteger(near) ? near : near - Math.abs(near) * 2 ** -51;
}

export function* wholeProgram(
  formula: Formula,
  { costs, upper, rows: given, constant }: IntegerProgram,
  meter: Meter,
): Task<Program> {
  const { exactCosts, longerClauses } = linearCostOf(formula);
  const exactCost = (column: number): bigint => {
    if (!exactCosts) return BigInt(costs[column]);
    return exactCosts[column] ?? exactWeight(formula, longerClauses[column - exactCosts.length]);
  };
  const rows = new LpRows();
  for (let row = 0; row < given.lower.length; row++) {
    rows.addFrom(given, row);
    if (meter.add(4 + given.starts[row + 1] - given.starts[row])) yield meter.take();
  }
  return {
    ranges: upper,
    rows,
    cuts: new LpRows(),
    costs: exactCosts ? costs.map((_, column) => roundDown(exactCost(column))) : costs,
    offset: constant,
    unit: 1n,
    origins: new Int32Array(costs.length).map((_, column) => column),
    base: new Float64Array(costs.length),
    exactCost,
  };
}

/** Writes a point of the program as one of the formula's columns. */
export function lift({ origins, base }: Program, point: Float64Array, target: Float64Array): void {
  target.set(base);
  for (let column = 0; column < origins.length; column++) target[origins[column]] += point[column];
}

/** No point for which costs·x is at least `bound` costs less than this. */
export function costAt({ offset, unit }: Program, bound: number): bigint {
  // The exact costs, divided by the unit, are whole and at least `costs`.
  return offset + unit * BigInt(Math.ceil(bound));
}

/** A point costs less than `cost` only if its costs·x is at most this. */
export function limitBelow({ offset, unit }: Program, cost: bigint): number {
  const room = cost - 1n - offset;
  const units = room / unit - (room % unit < 0n ? 1n : 0n);
  return -roundDown(-units);
}
