import type { Meter, Task } from '@pincer/core';
import type { Program } from './program.js';

/** A program's rows, read by column. */
export interface Columns {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** How many rows a rise, or a fall, of each column can break. */
  readonly upLocks: Int32Array;
  readonly downLocks: Int32Array;
}

export function* columnsOf({ ranges, rows: given }: Program, meter: Meter): Task<Columns> {
  const count = ranges.length;
  const entries = given.entryCount;
  const starts = new Int32Array(count + 1);
  const rows = new Int32Array(entries);
  const values = new Float64Array(entries);
  const upLocks = new Int32Array(count);
  const downLocks = new Int32Array(count);
  for (let i = 0; i < entries; i++) starts[given.columns[i]]++;
  for (let column = 0; column < count; column++) starts[column + 1] += starts[column];
  meter.add((entries + count) >> 2);
  for (let row = given.count - 1; row >= 0; row--) {
    const hasLower = Number(given.lower[row] > -Infinity);
    const hasUpper = Number(given.upper[row] < Infinity);
    for (let i = given.starts[row]; i < given.starts[row + 1]; i++) {
      const column = given.columns[i];
      const at = --starts[column];
      rows[at] = row;
      values[at] = given.values[i];
      upLocks[column] += values[at] > 0 ? hasUpper : hasLower;
      downLocks[column] += values[at] > 0 ? hasLower : hasUpper;
    }
    if (meter.add(1 + given.starts[row + 1] - given.starts[row])) yield meter.take();
  }
  return { starts, rows, values, upLocks, downLocks };
}
