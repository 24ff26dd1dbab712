import { ALWAYS, negate, satisfyingValue, type Task, variableOf } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { clauseOf } from '../row-shapes.js';

/** Moves fixed columns to the sides. So does the guard's own, as the row counts only if it holds. */
function dropConstants(draft: Draft, row: DraftRow): void {
  const { columns, values } = draft;
  const own = row.guard === ALWAYS ? -1 : variableOf(row.guard);
  let end = row.start;
  let shift = 0;
  for (let i = row.start; i < row.end; i++) {
    const column = columns[i];
    if (column === own) shift += values[i] * satisfyingValue(row.guard);
    else if (draft.isFixed(column)) shift += values[i] * draft.lower[column];
    else {
      columns[end] = column;
      values[end++] = values[i];
    }
  }
  if (end === row.end) return;
  row.end = end;
  row.lower -= shift;
  row.upper -= shift;
  draft.changes++;
}

/** The sum is a multiple of the coefficients' greatest common divisor, so the sides round inward. */
function divide(draft: Draft, row: DraftRow): void {
  const { values } = draft;
  let divisor = 0;
  for (let i = row.start; i < row.end && divisor !== 1; i++) {
    for (let other = Math.abs(values[i]); other > 0; ) {
      const rest = divisor % other;
      divisor = other;
      other = rest;
    }
  }
  if (divisor <= 1) return;
  for (let i = row.start; i < row.end; i++) values[i] /= divisor;
  row.lower = Math.ceil(row.lower / divisor);
  row.upper = Math.floor(row.upper / divisor);
  draft.changes++;
}

/** Drops a row that the bounds decide, and a side that they keep. */
function settleSides(draft: Draft, row: DraftRow): void {
  draft.measure(row);
  const { least, greatest } = draft;
  if (Math.max(row.lower, least) > Math.min(row.upper, greatest)) {
    draft.refute(row.guard);
    draft.removeRow(row);
    return;
  }
  if (row.lower <= least) row.lower = -Infinity;
  if (row.upper >= greatest) row.upper = Infinity;
  if (row.lower === -Infinity && row.upper === Infinity) draft.removeRow(row);
}

function normalise(draft: Draft, row: DraftRow): void {
  const isEnforced = draft.truthOf(row.guard);
  if (isEnforced === false) {
    draft.removeRow(row);
    return;
  }
  if (isEnforced && row.guard !== ALWAYS) {
    row.guard = ALWAYS;
    draft.changes++;
  }
  dropConstants(draft, row);
  divide(draft, row);
  settleSides(draft, row);
  draft.meter.add(2 * (row.end - row.start));
  const clause = row.isRemoved || isEnforced ? undefined : clauseOf(draft, row);
  if (!clause) return;
  clause.push(negate(row.guard));
  draft.addAtLeast(1, clause);
  draft.removeRow(row);
}

/** Rids each row of what is fixed or redundant, and writes a guarded clause as a longer one. */
export function* normaliseRows(draft: Draft): Task {
  yield* draft.eachRow((row) => normalise(draft, row));
  draft.rows = draft.rows.filter((row) => !row.isRemoved);
}
