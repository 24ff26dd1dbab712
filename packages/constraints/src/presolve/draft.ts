import {
  ALWAYS,
  type GlobalConstraint,
  isNegated,
  Meter,
  satisfyingValue,
  type Task,
  variableOf,
  withRoom,
} from '@pincer/core';

/** lower ≤ sum ≤ upper wherever the guard is true. Its terms lie in the draft from start to end. */
export interface DraftRow {
  readonly start: number;
  end: number;
  lower: number;
  upper: number;
  guard: number;
  isRemoved: boolean;
}

export interface SoftClause {
  readonly literals: readonly number[];
  readonly weight: bigint;
}

/** What a reduction did to the columns' values. Both functions work in place. */
export interface PostsolveStep {
  /** From a solution of the draft after the reduction, to one before it that costs the same. */
  lift?(point: Float64Array): void;
  /** The other way, as far as is easy. The bounds are enforced afterwards. */
  lower?(point: Float64Array): void;
}

/** Keeps the optimum, counts each change in `draft.changes`, and takes about linear time. */
export type Reduction = (draft: Draft) => Task;

/**
 * A formula while it is being reduced. Hard clauses are rows here. Columns keep their numbers and
 * their origin, and only their bounds move. A row names a column once, and may name fixed ones.
 * Σ |coefficient|·upper bound stays within 2^52 in each row, so all sums are exact.
 */
export class Draft {
  readonly meter = new Meter();
  readonly lower: Float64Array;
  readonly costs: bigint[] = [];
  constant = 0n;
  rows: DraftRow[] = [];
  /** The terms of all rows. `addRow` may replace these two arrays. */
  columns: Int32Array = new Int32Array(0);
  values: Float64Array = new Float64Array(0);
  globals: GlobalConstraint[] = [];
  /** Those that are no cost on a column. */
  softClauses: SoftClause[] = [];
  readonly postsolve: PostsolveStep[] = [];
  changes = 0;
  isInfeasible = false;
  /** The sums that `measure` found. */
  least = 0;
  greatest = 0;
  private termCount = 0;

  constructor(readonly upper: Float64Array) {
    this.lower = new Float64Array(upper.length);
  }

  get columnCount(): number {
    return this.upper.length;
  }

  /** Copies the terms. */
  addRow(
    columns: ArrayLike<number>,
    values: ArrayLike<number>,
    lower: number,
    upper: number,
    guard: number = ALWAYS,
  ): void {
    const start = this.reserve(columns.length);
    this.columns.set(columns, start);
    this.values.set(values, start);
    this.rows.push({ start, end: this.termCount, lower, upper, guard, isRemoved: false });
  }

  /** At least `count` of the literals are true. A literal is true at its column's upper bound. */
  addAtLeast(count: number, literals: ArrayLike<number>, from = 0, to = literals.length): void {
    const start = this.reserve(to - from);
    let lower = count;
    for (let i = from, place = start; i < to; i++, place++) {
      const column = variableOf(literals[i]);
      this.columns[place] = column;
      this.values[place] = isNegated(literals[i]) ? -1 : 1;
      lower += isNegated(literals[i]) ? -this.upper[column] : this.lower[column];
    }
    const end = this.termCount;
    this.rows.push({ start, end, lower, upper: Infinity, guard: ALWAYS, isRemoved: false });
  }

  removeRow(row: DraftRow): void {
    row.isRemoved = true;
    this.changes++;
  }

  /** Visits the rows that are left, in slices. Rows that `visit` adds are visited too. */
  *eachRow(visit: (row: DraftRow) => void): Task {
    for (const row of this.rows) {
      if (this.isInfeasible) return;
      if (!row.isRemoved) visit(row);
      if (this.meter.add(4 + row.end - row.start)) yield this.meter.take();
    }
  }

  /** Visits the columns that are not fixed, in slices. */
  *eachColumn(visit: (column: number) => void): Task {
    for (let column = 0; column < this.columnCount && !this.isInfeasible; column++) {
      if (!this.isFixed(column)) visit(column);
      if (this.meter.add(3)) yield this.meter.take();
    }
  }

  /** Sets `least` and `greatest` to the ends of the row's sum. */
  measure({ start, end }: DraftRow): void {
    const { columns, values, lower, upper } = this;
    let least = 0;
    let greatest = 0;
    for (let i = start; i < end; i++) {
      const value = values[i];
      least += value * (value > 0 ? lower : upper)[columns[i]];
      greatest += value * (value > 0 ? upper : lower)[columns[i]];
    }
    this.least = least;
    this.greatest = greatest;
  }

  /** Narrows a column's bounds, and says whether they moved. Bounds never cross. */
  restrict(column: number, lower: number, upper: number): boolean {
    if (lower <= this.lower[column] && upper >= this.upper[column]) return false;
    const from = Math.max(lower, this.lower[column]);
    const to = Math.min(upper, this.upper[column]);
    this.changes++;
    if (from > to) this.isInfeasible = true;
    else {
      this.lower[column] = from;
      this.upper[column] = to;
    }
    return true;
  }

  fix(column: number, value: number): void {
    this.restrict(column, value, value);
  }

  /** Drops a column that nothing names any more. A postsolve step must give it its value. */
  eliminate(column: number): void {
    this.lower[column] = 0;
    this.upper[column] = 0;
    this.costs[column] = 0n;
    this.changes++;
  }

  isFixed(column: number): boolean {
    return this.lower[column] === this.upper[column];
  }

  isBoolean(column: number): boolean {
    return this.lower[column] === 0 && this.upper[column] === 1;
  }

  /** For a literal of a Boolean, or `ALWAYS`. It is `undefined` while the literal is open. */
  truthOf(literal: number): boolean | undefined {
    if (literal === ALWAYS) return true;
    const column = variableOf(literal);
    return this.isFixed(column) ? this.lower[column] === satisfyingValue(literal) : undefined;
  }

  /** The constraint under this guard cannot hold. */
  refute(guard: number): void {
    if (guard === ALWAYS) this.isInfeasible = true;
    else this.fix(variableOf(guard), 1 - satisfyingValue(guard));
  }

  private reserve(count: number): number {
    this.termCount += count;
    this.columns = withRoom(this.columns, this.termCount);
    this.values = withRoom(this.values, this.termCount);
    return this.termCount - count;
  }
}

/** Whether each digit of a column may carry this cost, as a soft clause's weight is below 2^64. */
export function fitsCost(cost: bigint, range: number): boolean {
  return (cost < 0n ? -cost : cost) * BigInt(range) < 2n ** 64n;
}
