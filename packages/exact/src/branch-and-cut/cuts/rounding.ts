import type { LpRows } from '@pincer/simplex';
import type { Workspace } from '../workspace.js';
import type { CutList } from './cut-list.js';

/** No sum may pass this, so that all arithmetic is exact. */
export const EXACT = 2 ** 51;
/** The most steps into which the rounding function divides a unit. */
const MOST_STEPS = 2 ** 14;
export const LARGEST_DIVISOR = EXACT / MOST_STEPS;
const LEAST_FRACTION = 0.01;

/** A sum of rows with whole multipliers, as a dense vector with a list of its columns. */
class RowSum {
  readonly values: Float64Array;
  readonly columns: number[] = [];
  private readonly isListed: Uint8Array;

  constructor(columnCount: number) {
    this.values = new Float64Array(columnCount);
    this.isListed = new Uint8Array(columnCount);
  }

  clear(): void {
    for (const column of this.columns) this.values[column] = this.isListed[column] = 0;
    this.columns.length = 0;
  }

  add({ starts, columns, values }: LpRows, row: number, multiplier: number): number {
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const column = columns[i];
      if (!this.isListed[column]) this.columns.push(column);
      this.isListed[column] = 1;
      this.values[column] += multiplier * values[i];
    }
    return starts[row + 1] - starts[row];
  }
}

/**
 * Mixed-integer rounding of a sum of the LP's rows, in whole numbers throughout.
 *
 * Each row is an equation with a whole slack, measured from one of its sides, and each column is
 * measured from its nearer bound. The sum is then Σ a·z = b with every z whole and at least 0. For a
 * divisor d and r = b mod d, Σ (⌊a/d⌋ + max(0, a mod d − r)/(d − r))·z ≤ ⌊b/d⌋ holds (Nemhauser and
 * Wolsey). It is scaled by a whole number, and coefficients are rounded down, which z ≥ 0 allows.
 */
export class Rounding {
  /** For each row of the LP, a bound on its sums: Σ |coefficient|·range plus its finite side. */
  magnitudes = new Float64Array(0);
  /** The distance from each row's activity to its nearer side, and whether that is the upper. */
  slacks = new Float64Array(0);
  private isUpper = new Uint8Array(0);
  private readonly sum: RowSum;
  private rows: readonly number[] = [];
  private multipliers: readonly number[] = [];
  private side = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly cuts: CutList,
  ) {
    this.sum = new RowSum(workspace.program.ranges.length);
  }

  /** Reads the LP's rows and point. The domain is at the root. */
  prepare(): void {
    const { rows, values: point } = this.workspace.lp.simplex;
    const { ranges } = this.workspace.program;
    this.magnitudes = new Float64Array(rows.count);
    this.slacks = new Float64Array(rows.count);
    this.isUpper = new Uint8Array(rows.count);
    for (let row = 0; row < rows.count; row++) {
      const activity = rows.activity(row, point);
      this.isUpper[row] = Number(rows.upper[row] - activity <= activity - rows.lower[row]);
      this.slacks[row] = Math.abs(this.sideOf(row) - activity);
      this.magnitudes[row] = Math.abs(this.sideOf(row));
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        this.magnitudes[row] += Math.abs(rows.values[i]) * ranges[rows.columns[i]];
      }
    }
    this.workspace.meter.add(2 * rows.count + (rows.entryCount >> 1));
  }

  sideOf(row: number): number {
    const { lower, upper } = this.workspace.lp.simplex.rows;
    return this.isUpper[row] ? upper[row] : lower[row];
  }

  /** 1 if the row's nearer side is its upper, and −1 if it is its lower. */
  signOf(row: number): number {
    return this.isUpper[row] ? 1 : -1;
  }

  /** The column's nearer bound. */
  cornerOf(column: number): number {
    const { domain, lp } = this.workspace;
    const value = lp.simplex.values[column];
    const isUpper = domain.upper[column] - value < value - domain.lower[column];
    return isUpper ? domain.upper[column] : domain.lower[column];
  }

  /** Adds up rows with whole multipliers. Returns false if the sums would not be exact. */
  aggregate(rows: readonly number[], multipliers: readonly number[]): boolean {
    const { sum } = this;
    const { lp, meter } = this.workspace;
    const size = rows.reduce(
      (all, row, i) => all + Math.abs(multipliers[i]) * this.magnitudes[row],
      0,
    );
    if (!(size <= EXACT)) return false;
    this.rows = rows;
    this.multipliers = multipliers;
    this.side = 0;
    sum.clear();
    for (let i = 0; i < rows.length; i++) {
      meter.add(3 + (sum.add(lp.simplex.rows, rows[i], multipliers[i]) >> 1));
      this.side += multipliers[i] * this.sideOf(rows[i]);
    }
    for (const column of sum.columns) this.side -= sum.values[column] * this.cornerOf(column);
    meter.add(sum.columns.length);
    return true;
  }

  /** About how deep the cut of this divisor would be. */
  rate(divisor: number): number {
    const { sum, side, rows, multipliers } = this;
    const { lp, meter } = this.workspace;
    const point = lp.simplex.values;
    const rest = side - divisor * Math.floor(side / divisor);
    if (rest < LEAST_FRACTION * divisor) return 0;
    let excess = -Math.floor(side / divisor) * MOST_STEPS;
    let squares = 0;
    for (const column of sum.columns) {
      const distance = point[column] - this.cornerOf(column);
      const value = round(this.wayOf(column) * sum.values[column], divisor, rest, MOST_STEPS);
      excess += value * Math.abs(distance);
      squares += value * value;
    }
    for (let i = 0; i < rows.length; i++) {
      const value = round(multipliers[i] * this.signOf(rows[i]), divisor, rest, MOST_STEPS);
      excess += Math.min(0, value) * this.slacks[rows[i]];
    }
    meter.add(2 * sum.columns.length);
    return excess / Math.sqrt(1 + squares);
  }

  /** Submits the cut of a whole divisor. It uses the sum up. */
  cut(divisor: number): boolean {
    const { sum, rows, multipliers } = this;
    const { lp, meter, program, domain } = this.workspace;
    const { draft } = this.cuts;
    const quotient = Math.floor(this.side / divisor);
    const rest = this.side - divisor * quotient;
    const isFractional = Math.min(rest, divisor - rest) >= LEAST_FRACTION * divisor;
    if (!isFractional || divisor > LARGEST_DIVISOR) return false;
    const steps = Math.min(divisor - rest, MOST_STEPS);
    let side = steps * quotient;
    let size = Math.abs(side);
    for (const column of sum.columns) {
      const way = this.wayOf(column);
      sum.values[column] = way * round(way * sum.values[column], divisor, rest, steps);
      side += sum.values[column] * this.cornerOf(column);
      size += 2 * Math.abs(sum.values[column]) * program.ranges[column];
    }
    const given = lp.simplex.rows;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (given.lower[row] === given.upper[row]) continue;
      // The slack is sign·(side − activity).
      const sign = this.signOf(row);
      const multiplier = -sign * round(sign * multipliers[i], divisor, rest, steps);
      if (multiplier === 0) continue;
      meter.add(3 + (sum.add(given, row, multiplier) >> 1));
      side += multiplier * this.sideOf(row);
      size += Math.abs(multiplier) * this.magnitudes[row];
    }
    meter.add(3 * sum.columns.length);
    if (!(size <= EXACT)) return false;
    draft.begin(-Infinity, side);
    for (const column of sum.columns) {
      const value = sum.values[column];
      if (domain.lower[column] < domain.upper[column]) draft.push(column, value);
      else draft.shift(value * domain.lower[column]);
    }
    return this.cuts.submit();
  }

  private wayOf(column: number): number {
    return this.cornerOf(column) > this.workspace.domain.lower[column] ? -1 : 1;
  }
}

/** `steps` times the rounding function, rounded down. Below 2^52, a quotient's floor is exact. */
function round(value: number, divisor: number, rest: number, steps: number): number {
  const quotient = Math.floor(value / divisor);
  const excess = value - divisor * quotient - rest;
  return steps * quotient + (excess > 0 ? Math.floor((steps * excess) / (divisor - rest)) : 0);
}
