import type { LinearRows } from '@pincer/core';

/**
 * A rounded operation is off by at most 2⁻⁵³ of its result. The extra hundredth covers the
 * rounding in the sums of errors themselves, for up to 10¹² terms.
 */
const ROUNDOFF = 1.01 * 2 ** -53;
/** Smaller multipliers count as 0, and every error is at least this: underflow cannot matter. */
const TINY = 1e-100;

/**
 * Lower bounds that hold whatever the rounding, from any multipliers at all (Neumaier and
 * Shcherbina, "Safe Bounds in Linear and Mixed-Integer Linear Programming").
 *
 * For any y, c·x = y·(A·x) + d·x with d = c − Aᵀy. Each term on the right is least at one side of
 * its row or column. The sum is taken with a running bound on its error, which is then taken off.
 */
export class SafeBound {
  /** The result of the last `compute`. */
  bound = -Infinity;
  /**
   * After `compute`: each unit that a column moves from its lower side (if positive) or its upper
   * side (if negative) adds at least this magnitude to `bound`.
   */
  readonly reducedCosts: Float64Array;
  work = 0;
  private readonly errors: Float64Array;

  constructor(columnCount: number) {
    this.reducedCosts = new Float64Array(columnCount);
    this.errors = new Float64Array(columnCount);
  }

  /**
   * No point within the rows and the bounds costs less than this. There is a dual for each of the
   * first `rowCount` rows; one that points to an infinite side counts as 0. No costs means zeros.
   */
  compute(
    costs: Float64Array | undefined,
    lower: Float64Array,
    upper: Float64Array,
    rows: LinearRows,
    duals: Float64Array,
    rowCount = duals.length,
  ): number {
    const { reducedCosts, errors } = this;
    const { starts, columns, values } = rows;
    const columnCount = errors.length;
    if (costs) reducedCosts.set(costs);
    else reducedCosts.fill(0);
    let sum = 0;
    let error = 0;
    let entries = 0;
    for (let row = 0; row < rowCount; row++) {
      const dual = duals[row];
      if (!(Math.abs(dual) > TINY)) continue;
      const term = dual * (dual > 0 ? rows.lower[row] : rows.upper[row]);
      if (!Number.isFinite(term)) continue;
      sum += term;
      error += Math.abs(term) + Math.abs(sum);
      const end = starts[row + 1];
      entries += end - starts[row];
      for (let i = starts[row]; i < end; i++) {
        const column = columns[i];
        const product = dual * values[i];
        const rest = reducedCosts[column] - product;
        reducedCosts[column] = rest;
        errors[column] += Math.abs(product) + Math.abs(rest);
      }
    }
    for (let column = 0; column < columnCount; column++) {
      const cost = reducedCosts[column];
      // The true reduced cost is within `doubt` of `cost`.
      const doubt = ROUNDOFF * errors[column];
      const side = cost > 0 ? lower[column] : upper[column];
      if (Math.abs(cost) > 4 * doubt) {
        reducedCosts[column] = cost > 0 ? cost - 3 * doubt : cost + 3 * doubt;
        if (side !== 0) {
          sum += cost * side;
          error += Math.abs(side) * (errors[column] + Math.abs(cost)) + Math.abs(sum);
        }
      } else if (doubt !== 0) {
        // After an overflow the doubt may be NaN, which must reach the error too.
        reducedCosts[column] = 0;
        const reach = Math.max(Math.abs(lower[column]), Math.abs(upper[column]));
        error += reach * (errors[column] + Math.abs(cost) / 2 ** -53);
      }
      errors[column] = 0;
    }
    this.work += (2 * entries + 4 * columnCount + rowCount) >> 2;
    const bound = error === 0 ? sum : sum - (ROUNDOFF * (error + 2 * Math.abs(sum)) + TINY);
    this.bound = bound < Infinity ? bound : -Infinity;
    return this.bound;
  }

  /** Whether a Farkas ray proves that no point lies within the rows and the bounds. */
  refutes(
    lower: Float64Array,
    upper: Float64Array,
    rows: LinearRows,
    ray: Float64Array,
    rowCount = ray.length,
  ): boolean {
    return this.compute(undefined, lower, upper, rows, ray, rowCount) > 0;
  }
}

/**
 * Reduced-cost fixing: how many whole units a column can move from its favoured side in a point
 * that costs at most `limit`, given a safe bound and its safe reduced cost. It errs upwards.
 */
export function safeReach(bound: number, reducedCost: number, limit: number): number {
  return Math.floor(((limit - bound) / Math.abs(reducedCost)) * (1 + 2 ** -50));
}
