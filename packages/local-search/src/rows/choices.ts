import type { IntegerProgram, Meter, Task } from '@pincer/core';

/** Exactly-one rows that share no column. Every move keeps them, so they need no weights. */
export interface Choices {
  /** For each column, the program's row that is its choice, or −1. */
  readonly rowOf: Int32Array;
  readonly rows: Int32Array;
}

export function* findChoices(program: IntegerProgram, meter: Meter): Task<Choices> {
  const { starts, columns, values, lower, upper } = program.rows;
  const rowOf = new Int32Array(program.costs.length).fill(-1);
  const rows: number[] = [];
  for (let row = 0; row < lower.length; row++) {
    const end = starts[row + 1];
    let i = starts[row];
    if (lower[row] === 1 && upper[row] === 1 && i < end) {
      while (i < end && values[i] === 1 && program.upper[columns[i]] === 1) {
        if (rowOf[columns[i]] >= 0) break;
        i++;
      }
      if (i === end) {
        rows.push(row);
        for (let k = starts[row]; k < end; k++) rowOf[columns[k]] = row;
      }
    }
    if (meter.add(1 + i - starts[row])) yield meter.take();
  }
  return { rowOf, rows: Int32Array.from(rows) };
}
