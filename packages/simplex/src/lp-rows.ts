import type { LinearRows } from '@pincer/core';
import { grown } from './arrays.js';

/** Rows that can be added and removed. The arrays may be longer than `count` needs. */
export class LpRows implements LinearRows {
  starts = new Int32Array(1);
  columns = new Int32Array(0);
  values = new Float64Array(0);
  lower = new Float64Array(0);
  upper = new Float64Array(0);
  count = 0;

  get entryCount(): number {
    return this.starts[this.count];
  }

  /** Copies the entries from `start` to `end` as a new row, and returns its index. */
  add(
    columns: ArrayLike<number>,
    values: ArrayLike<number>,
    start: number,
    end: number,
    lower: number,
    upper: number,
  ): number {
    const row = this.count++;
    let at = this.starts[row];
    this.reserve(row + 1, at + end - start);
    for (let i = start; i < end; i++) {
      if (values[i] === 0) continue;
      this.columns[at] = columns[i];
      this.values[at++] = values[i];
    }
    this.starts[row + 1] = at;
    this.lower[row] = lower;
    this.upper[row] = upper;
    return row;
  }

  addFrom({ starts, columns, values, lower, upper }: LinearRows, row: number): number {
    return this.add(columns, values, starts[row], starts[row + 1], lower[row], upper[row]);
  }

  /** Drops the marked rows. Later rows move down to close the gaps. */
  remove(isRemoved: Uint8Array): void {
    const { starts, columns, values, lower, upper } = this;
    let kept = 0;
    let at = 0;
    for (let row = 0, start = 0; row < this.count; row++) {
      const end = starts[row + 1];
      if (!isRemoved[row]) {
        for (let i = start; i < end; i++) {
          columns[at] = columns[i];
          values[at++] = values[i];
        }
        lower[kept] = lower[row];
        upper[kept] = upper[row];
        starts[++kept] = at;
      }
      start = end;
    }
    this.count = kept;
  }

  activity(row: number, point: Float64Array): number {
    const { columns, values } = this;
    const end = this.starts[row + 1];
    let sum = 0;
    for (let i = this.starts[row]; i < end; i++) sum += values[i] * point[columns[i]];
    return sum;
  }

  private reserve(rows: number, entries: number): void {
    if (this.lower.length < rows) {
      this.lower = grown(this.lower, rows);
      this.upper = grown(this.upper, rows);
      this.starts = grown(this.starts, this.lower.length + 1);
    }
    if (this.columns.length >= entries) return;
    this.columns = grown(this.columns, entries);
    this.values = grown(this.values, entries);
  }
}
