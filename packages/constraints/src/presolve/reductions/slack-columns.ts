import type { Task } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { type Usage, usageOf } from '../usage.js';

/** A Boolean stays, since a row that picks exactly one is worth more than one column less. */
function findSlack(draft: Draft, usage: Usage, row: DraftRow): number {
  const { starts, otherUses } = usage;
  for (let i = row.start; i < row.end; i++) {
    const column = draft.columns[i];
    const isAlone = starts[column + 1] - starts[column] === 1 && otherUses[column] === 0;
    const isInteger = draft.upper[column] - draft.lower[column] > 1;
    if (isAlone && isInteger && Math.abs(draft.values[i]) === 1 && draft.costs[column] === 0n) {
      return i;
    }
  }
  return -1;
}

function removeSlack(draft: Draft, row: DraftRow, place: number): void {
  const column = draft.columns[place];
  const sign = draft.values[place];
  const least = draft.lower[column];
  const most = draft.upper[column];
  const side = sign > 0 ? row.lower : row.upper;
  row.end--;
  draft.columns[place] = draft.columns[row.end];
  draft.values[place] = draft.values[row.end];
  row.lower -= sign * (sign > 0 ? most : least);
  row.upper -= sign * (sign > 0 ? least : most);
  const columns = draft.columns.slice(row.start, row.end);
  const values = draft.values.slice(row.start, row.end);
  draft.eliminate(column);
  draft.postsolve.push({
    lift(point) {
      let sum = 0;
      for (let i = 0; i < columns.length; i++) sum += values[i] * point[columns[i]];
      // The least value that reaches the side. Under a false guard, any value will do.
      point[column] = Math.min(most, Math.max(least, sign * (side - sum)));
    },
  });
}

/** A free integer that only one row names, with coefficient ±1, just widens that row. */
export function* removeSlackColumns(draft: Draft): Task {
  const usage = yield* usageOf(draft);
  yield* draft.eachRow((row) => {
    const place = findSlack(draft, usage, row);
    if (place >= 0) removeSlack(draft, row, place);
  });
}
