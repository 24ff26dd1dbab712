import type { Task } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { addHashes, hashTerm } from '../hash.js';

/** The sign of the coefficient of the row's lowest column. */
function signOf({ columns, values }: Draft, { start, end }: DraftRow): number {
  let lowest = start;
  for (let i = start + 1; i < end; i++) if (columns[i] < columns[lowest]) lowest = i;
  return Math.sign(values[lowest]);
}

/** Whether `right` has the terms of `left`, times `sign`. `dense` is all 0 before and after. */
function matches(
  { columns, values }: Draft,
  left: DraftRow,
  right: DraftRow,
  sign: number,
  dense: Float64Array,
): boolean {
  if (left.guard !== right.guard || left.end - left.start !== right.end - right.start) return false;
  for (let i = left.start; i < left.end; i++) dense[columns[i]] = sign * values[i];
  let same = right.start;
  while (same < right.end && dense[columns[same]] === values[same]) same++;
  for (let i = left.start; i < left.end; i++) dense[columns[i]] = 0;
  return same === right.end;
}

/** Rows with the same guard and, up to sign, the same sum become one, with the tighter sides. */
export function* mergeParallelRows(draft: Draft): Task {
  const { columns, values, meter } = draft;
  const dense = new Float64Array(draft.columnCount);
  const seen = new Map<number, DraftRow>();
  yield* draft.eachRow((row) => {
    if (row.start === row.end) return;
    const ownSign = signOf(draft, row);
    let hash = hashTerm(row.guard, 0);
    for (let i = row.start; i < row.end; i++) {
      hash = addHashes(hash, hashTerm(columns[i], ownSign * values[i]));
    }
    meter.add(12 + 2 * (row.end - row.start));
    const twin = seen.get(hash);
    const sign = twin ? ownSign * signOf(draft, twin) : 0;
    if (!twin || !matches(draft, twin, row, sign, dense)) {
      seen.set(hash, row);
      return;
    }
    twin.lower = Math.max(twin.lower, sign > 0 ? row.lower : -row.upper);
    twin.upper = Math.min(twin.upper, sign > 0 ? row.upper : -row.lower);
    draft.removeRow(row);
    if (twin.lower <= twin.upper) return;
    draft.refute(twin.guard);
    draft.removeRow(twin);
    seen.delete(hash);
  });
}
