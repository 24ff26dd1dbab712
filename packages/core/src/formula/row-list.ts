import type { LinearRows } from '../contracts/lp-engine.js';
import { withRoom } from './clause-list.js';

/** Collects rows, term by term. */
export class RowList {
  private size = 0;
  private columns: Int32Array = new Int32Array(16);
  private values: Float64Array = new Float64Array(16);
  private readonly starts = [0];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];

  get count(): number {
    return this.lower.length;
  }

  addTerm(column: number, value: number): void {
    if (this.size === this.columns.length) {
      this.columns = withRoom(this.columns, this.size + 1);
      this.values = withRoom(this.values, this.size + 1);
    }
    this.columns[this.size] = column;
    this.values[this.size++] = value;
  }

  endRow(lower: number, upper: number): void {
    this.starts.push(this.size);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  finish(): LinearRows {
    return {
      starts: Int32Array.from(this.starts),
      columns: this.columns.subarray(0, this.size),
      values: this.values.subarray(0, this.size),
      lower: Float64Array.from(this.lower),
      upper: Float64Array.from(this.upper),
    };
  }
}
