import {
  type Formula,
  FREE,
  isNegated,
  type Meter,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';
import type { SparseRows } from './kernels/kernels.js';
import { overRows } from './slices.js';

/**
 * A formula's cost is at least constant + ½·xᵀMx, where x holds ±1 for each variable and a last +1
 * that stands for true, and M has a zero diagonal. With z = Σ sᵢxᵢ − x_true, a clause of k literals
 * with signs s gives its weight times (z² − (k − 1)²) ÷ 4k: its cost if k ≤ 2, and otherwise no
 * more (Wang and Kolter, "Low-rank semidefinite programming for the MAX2SAT problem").
 * Hard clauses are left out, which only lowers the least cost.
 *
 * A clause of three or more literals is not multiplied out. It has a row of its own, from `size`
 * up, that spells z. Each of its members has an entry for that row, after all its other entries,
 * and a diagonal entry that takes its own share of z out again.
 */
export interface CostMatrix extends SparseRows<Float64Array> {
  readonly size: number;
  readonly rowCount: number;
  readonly constant: number;
  /** The most that rounding can have moved the value, here or in a sum of `size` dual values. */
  readonly roundingError: number;
}

export interface Restriction {
  /** 0, 1 or `FREE` for each variable. The matrix covers the assignments that agree. */
  readonly values?: Int8Array;
  /** Leave out the clauses that have more than two free literals. */
  readonly isShortOnly?: boolean;
}

const VISIT = { perRow: 2, perEntry: 2 };

/** Runs over the clauses twice: once to count each row's entries, and once to place them. */
class MatrixBuilder {
  readonly size: number;
  readonly ends: Int32Array;
  columns = new Int32Array(0);
  entries = new Float64Array(0);
  rowCount = 0;
  constant = 0;
  /** The sum of the magnitudes that went into the constant or the matrix by inexact steps. */
  inexactWeight = 0;
  private isCounting = true;
  private readonly free: number[] = [];

  constructor(
    private readonly formula: Formula,
    private readonly restriction: Restriction,
  ) {
    this.size = formula.variableCount + 1;
    this.ends = new Int32Array(this.size + formula.clauseCount + 1);
    this.restart();
  }

  /** Turns the counts into starts, which move to the ends as the entries are placed. */
  allocate(): void {
    let total = 0;
    for (let row = 0; row < this.rowCount; row++) {
      const count = this.ends[row];
      this.ends[row] = total;
      total += count;
    }
    this.columns = new Int32Array(total);
    this.entries = new Float64Array(total);
    this.isCounting = false;
    this.restart();
  }

  addClauses(from: number, to: number): void {
    const { free } = this;
    for (let clause = from; clause < to; clause++) {
      const length = this.listFreeLiterals(clause);
      const weight = this.formula.weights[clause];
      if (length < 0) continue;
      if (length > 2) {
        if (!this.restriction.isShortOnly) this.addLong(length, weight);
        continue;
      }
      const term = weight / (1 << length);
      this.constant += term;
      for (let i = 0; i < length; i++) {
        this.addPair(variableOf(free[i]), this.size - 1, isNegated(free[i]) ? term : -term);
      }
      if (length < 2) continue;
      const coupling = isNegated(free[0]) === isNegated(free[1]) ? term : -term;
      this.addPair(variableOf(free[0]), variableOf(free[1]), coupling);
    }
  }

  private restart(): void {
    this.rowCount = this.size;
    this.constant = Number(this.formula.constant);
    this.inexactWeight = 0;
  }

  /** Returns how many there are, or −1 when the clause is already true. */
  private listFreeLiterals(clause: number): number {
    const { starts, literals } = this.formula;
    const { values } = this.restriction;
    let length = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const value = values ? values[variableOf(literals[i])] : FREE;
      if (value === FREE) this.free[length++] = literals[i];
      else if (value === satisfyingValue(literals[i])) return -1;
    }
    return length;
  }

  private addLong(length: number, weight: number): void {
    const sum = this.rowCount++;
    const factor = weight / (2 * length);
    this.constant += (weight * (3 - length)) / 4;
    this.inexactWeight += weight * (length + 4);
    for (let i = 0; i <= length; i++) {
      const member = i < length ? variableOf(this.free[i]) : this.size - 1;
      const sign = i < length && !isNegated(this.free[i]) ? 1 : -1;
      this.add(sum, member, sign);
      this.add(member, sum, sign * factor);
      this.add(member, member, -factor);
    }
  }

  private addPair(first: number, second: number, entry: number): void {
    this.add(first, second, entry);
    this.add(second, first, entry);
  }

  private add(row: number, column: number, entry: number): void {
    const at = this.ends[row]++;
    if (this.isCounting) return;
    this.columns[at] = column;
    this.entries[at] = entry;
  }
}

/** Adds up repeated entries, drops zeros, and puts the entries for long clauses last. */
function* mergeRows(builder: MatrixBuilder, meter: Meter): Task<SparseRows<Float64Array>> {
  const { size, rowCount, columns, entries } = builder;
  const rawStarts = new Int32Array(rowCount + 1);
  rawStarts.set(builder.ends.subarray(0, rowCount), 1);
  const starts = new Int32Array(rowCount + 1);
  const totals = new Float64Array(rowCount);
  const longClauses: number[] = [];
  let count = 0;
  const keep = (column: number): void => {
    if (totals[column] === 0) return;
    columns[count] = column;
    entries[count++] = totals[column];
    totals[column] = 0;
  };
  yield* overRows(meter, rawStarts, [0, rowCount], VISIT, (from, to) => {
    for (let row = from; row < to; row++) {
      let longCount = 0;
      for (let e = rawStarts[row]; e < rawStarts[row + 1]; e++) totals[columns[e]] += entries[e];
      for (let e = rawStarts[row]; e < rawStarts[row + 1]; e++) {
        if (columns[e] < size) keep(columns[e]);
        else longClauses[longCount++] = columns[e];
      }
      for (let i = 0; i < longCount; i++) keep(longClauses[i]);
      starts[row + 1] = count;
    }
  });
  return { starts, columns: columns.slice(0, count), entries: entries.slice(0, count) };
}

/** The formula's costs must be below 2^48, so that the terms of short clauses are exact. */
export function* buildCostMatrix(
  formula: Formula,
  meter: Meter,
  restriction: Restriction = {},
): Task<CostMatrix> {
  const builder = new MatrixBuilder(formula, restriction);
  const softClauses = [formula.hardCount, formula.clauseCount] as const;
  const add = (from: number, to: number): void => builder.addClauses(from, to);
  yield* overRows(meter, formula.starts, softClauses, VISIT, add);
  builder.allocate();
  yield* overRows(meter, formula.starts, softClauses, VISIT, add);
  const rows = yield* mergeRows(builder, meter);
  const { size, rowCount, constant, inexactWeight } = builder;
  // No sum has more terms than there are rows, and each term errs by one part in 2^53 at most.
  const magnitude = 2 * Number(formula.softWeight) + inexactWeight;
  const roundingError = Number.EPSILON * ((rowCount + 8) * magnitude + 4 * Math.abs(constant));
  return { ...rows, size, rowCount, constant, roundingError };
}
