import { Meter, type Task } from '@pincer/core';
import { IndexSet } from '../clauses/index-set.js';
import type { RowModel } from './row-model.js';

/** A row's numbers lie side by side in `RowState.table`, since a move reads them all. */
export const STRIDE = 4;
export const LOWER = 1;
export const UPPER = 2;
export const WEIGHT = 3;

/**
 * A point, with the sum of each row. The search lowers its energy, which is `costWeight` times the
 * cost, plus each hard row's weight times its violation.
 */
export class RowState {
  readonly meter = new Meter();
  readonly values: Float64Array;
  /** For each row: its sum, its sides, and its weight or price. */
  readonly table: Float64Array;
  /** The true column of each choice, by the choice's row in the program. */
  readonly chosen: Int32Array;
  readonly violated: IndexSet;
  /** What adds to the cost: columns away from their cheap end, and after them missed priced rows. */
  readonly costly: IndexSet;
  /** Up to a constant. It is rounded when costs are huge. */
  cost = 0;
  costWeight = 0;
  /** `energyChange` leaves the column's coefficient in `watchedRow` in `watchedValue`. */
  watchedRow = -1;
  watchedValue = 0;
  readonly pricedCount: number;
  readonly firstDisequality: number;
  private readonly starts: Int32Array;
  private readonly entryRows: Int32Array;
  private readonly entryValues: Float64Array;

  constructor(readonly model: RowModel) {
    const { rows, costs, prices, entries, program } = model;
    this.values = new Float64Array(costs.length);
    this.table = new Float64Array(STRIDE * rows.lower.length);
    this.chosen = new Int32Array(program.rows.lower.length);
    this.violated = new IndexSet(rows.lower.length);
    this.costly = new IndexSet(costs.length + prices.length);
    this.pricedCount = prices.length;
    this.firstDisequality = model.firstDisequality;
    this.starts = entries.starts;
    this.entryRows = entries.rows;
    this.entryValues = entries.values;
  }

  /** Derives all else from `values`, which must keep the choices. Hard rows keep their weights. */
  *recount(): Task {
    const { values, table, meter } = this;
    const { rows, costs, prices, choices } = this.model;
    this.cost = 0;
    this.violated.size = 0;
    this.costly.size = 0;
    for (let column = 0; column < values.length; column++) {
      this.cost += costs[column] * values[column];
      if (this.isCostly(column, values[column])) this.costly.add(column);
      if (choices.rowOf[column] >= 0 && values[column] === 1) {
        this.chosen[choices.rowOf[column]] = column;
      }
      if (meter.add(2)) yield meter.take();
    }
    for (let row = 0; row < rows.lower.length; row++) {
      let sum = 0;
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        sum += rows.values[i] * values[rows.columns[i]];
      }
      table[STRIDE * row] = sum;
      table[STRIDE * row + LOWER] = rows.lower[row];
      table[STRIDE * row + UPPER] = rows.upper[row];
      if (row < prices.length) table[STRIDE * row + WEIGHT] = prices[row];
      this.settleRow(row, 0);
      if (meter.add(3 + rows.starts[row + 1] - rows.starts[row])) yield meter.take();
    }
  }

  violation(row: number, sum: number): number {
    const { table } = this;
    const short = table[STRIDE * row + LOWER] - sum;
    if (row >= this.firstDisequality) return short === 0 ? 1 : 0;
    const miss = Math.max(short, sum - table[STRIDE * row + UPPER]);
    if (miss <= 0) return 0;
    return row < this.pricedCount ? Math.ceil(miss / this.model.units[row]) : miss;
  }

  /** The energy of a unit of the row's violation. */
  weightOf(row: number): number {
    const weight = this.table[STRIDE * row + WEIGHT];
    return row < this.pricedCount ? weight * this.costWeight : weight;
  }

  /** What adding `step` to a column would add to the energy. This is the search's hot loop. */
  energyChange(column: number, step: number): number {
    const { table, entryRows, entryValues, pricedCount, firstDisequality, watchedRow } = this;
    const start = this.starts[column];
    const end = this.starts[column + 1];
    let change = this.costWeight * this.model.costs[column] * step;
    for (let i = start; i < end; i++) {
      const row = entryRows[i];
      const at = STRIDE * row;
      const before = table[at];
      const after = before + step * entryValues[i];
      if (row === watchedRow) this.watchedValue = entryValues[i];
      if (row < pricedCount || row >= firstDisequality) {
        change += this.weightOf(row) * (this.violation(row, after) - this.violation(row, before));
        continue;
      }
      const lower = table[at + LOWER];
      const upper = table[at + UPPER];
      let growth = 0;
      if (after < lower) growth = lower - after;
      else if (after > upper) growth = after - upper;
      if (before < lower) growth -= lower - before;
      else if (before > upper) growth -= before - upper;
      change += growth * table[at + WEIGHT];
    }
    this.meter.total += 2 + end - start;
    return change;
  }

  /** Changes a value and the sums alone. `settleRow` and `settleColumn` then update the rest. */
  shift(column: number, step: number): void {
    const { table, entryRows, entryValues } = this;
    const start = this.starts[column];
    const end = this.starts[column + 1];
    this.values[column] += step;
    for (let i = start; i < end; i++) table[STRIDE * entryRows[i]] += step * entryValues[i];
    this.meter.total += 1 + ((end - start) >> 2);
  }

  settleRow(row: number, oldViolation: number): void {
    const violation = this.violation(row, this.table[STRIDE * row]);
    const isPriced = row < this.pricedCount;
    if (isPriced) this.cost += this.model.prices[row] * (violation - oldViolation);
    if (violation > 0 === oldViolation > 0) return;
    const set = isPriced ? this.costly : this.violated;
    const item = isPriced ? this.values.length + row : row;
    if (violation > 0) set.add(item);
    else set.remove(item);
  }

  settleColumn(column: number, oldValue: number): void {
    const value = this.values[column];
    this.cost += this.model.costs[column] * (value - oldValue);
    const isCostly = this.isCostly(column, value);
    if (isCostly === this.isCostly(column, oldValue)) return;
    if (isCostly) this.costly.add(column);
    else this.costly.remove(column);
  }

  private isCostly(column: number, value: number): boolean {
    const cost = this.model.costs[column];
    return cost > 0 ? value > 0 : cost < 0 && value < this.model.ranges[column];
  }
}
