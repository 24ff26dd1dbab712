import type { LinearRows, Meter, Task } from '@pincer/core';

/** The terms of each column, in the order of their rows. */
export interface ColumnEntries {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

export function* transpose(
  from: LinearRows,
  columnCount: number,
  meter: Meter,
): Task<ColumnEntries> {
  const { columns } = from;
  const starts = new Int32Array(columnCount + 1);
  for (let i = 0; i < columns.length; i++) {
    starts[columns[i] + 1]++;
    if (meter.add(1)) yield meter.take();
  }
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const rows = new Int32Array(columns.length);
  const values = new Float64Array(columns.length);
  for (let row = 0; row < from.lower.length; row++) {
    for (let i = from.starts[row]; i < from.starts[row + 1]; i++) {
      const place = next[columns[i]]++;
      rows[place] = row;
      values[place] = from.values[i];
    }
    if (meter.add(2 * (from.starts[row + 1] - from.starts[row]))) yield meter.take();
  }
  return { starts, rows, values };
}
