import type { Task } from '@pincer/core';
import { INTEGRALITY } from '../node-lp.js';
import type { Workspace } from '../workspace.js';
import type { Covers } from './covers.js';
import type { Rounding } from './rounding.js';

const MOST_DIVISORS = 6;

/** Marchand and Wolsey's choice of divisor: a coefficient of a column that is off its bounds. */
function roundRow(rounding: Rounding, row: number, divisors: Set<number>): void {
  if (!rounding.aggregate([row], [rounding.signOf(row)])) return;
  let chosen = 0;
  let best = 0;
  const consider = (divisor: number): void => {
    const depth = divisor > 1 ? rounding.rate(divisor) : 0;
    if (depth <= best) return;
    best = depth;
    chosen = divisor;
  };
  for (const divisor of divisors) consider(divisor);
  const first = chosen;
  for (const part of [2, 4, 8]) consider(Math.ceil(first / part));
  if (chosen > 0) rounding.cut(chosen);
}

/** Cover and rounding cuts from each of the program's rows that is in the LP. */
export function* separateRows(workspace: Workspace, rounding: Rounding, covers: Covers): Task {
  const { lp, meter, program } = workspace;
  const { rows, values: point } = lp.simplex;
  for (let row = 0; row < rows.count; row++) {
    if (lp.pool.active[row] >= program.rows.count) continue;
    const divisors = new Set<number>();
    let largest = 0;
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      const column = rows.columns[i];
      largest = Math.max(largest, Math.abs(rows.values[i]));
      const isInside = Math.abs(point[column] - rounding.cornerOf(column)) > INTEGRALITY;
      if (isInside && divisors.size < MOST_DIVISORS) divisors.add(Math.abs(rows.values[i]));
    }
    if (largest > 1 && divisors.size > 0) {
      roundRow(rounding, row, divisors);
      covers.separate(row, rounding.signOf(row));
    }
    if (meter.add(8 + rows.starts[row + 1] - rows.starts[row])) yield meter.take();
  }
}
