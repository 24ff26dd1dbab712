import type { Task } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';

/**
 * Say that the worst sum misses a row's one side by `gap`. One step of a column whose coefficient
 * exceeds the gap keeps the row whatever the others do, and so does a coefficient of just the gap.
 * With the column at its worst, the moved side asks the same of the others as before.
 */
function tighten(draft: Draft, row: DraftRow): void {
  const { columns, values } = draft;
  const isAtLeast = row.upper === Infinity;
  if (!isAtLeast && row.lower > -Infinity) return;
  draft.measure(row);
  const gap = isAtLeast ? row.lower - draft.least : draft.greatest - row.upper;
  if (gap <= 0) return;
  for (let i = row.start; i < row.end; i++) {
    if (Math.abs(values[i]) <= gap) continue;
    const worst = (values[i] > 0 === isAtLeast ? draft.lower : draft.upper)[columns[i]];
    const excess = values[i] - Math.sign(values[i]) * gap;
    values[i] -= excess;
    row.lower -= excess * worst;
    row.upper -= excess * worst;
    draft.changes++;
  }
}

export function tightenCoefficients(draft: Draft): Task {
  return draft.eachRow((row) => tighten(draft, row));
}
