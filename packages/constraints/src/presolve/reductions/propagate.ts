import { type Task, variableOf } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { usageOf } from '../usage.js';

/** Bounds can creep for a step a visit, so the work is capped at this many passes over the rows. */
const MOST_PASSES = 8;
const LEAST_WORK = 1e4;
/** A longer row waits until the short ones are done, lest each of their steps rereads it. */
const SHORT_ROW = 16;

/** Each column can move from its most helpful end only as far as the row's slack allows. */
function propagateRow(draft: Draft, row: DraftRow, wake: (column: number) => void): void {
  const { columns, values, lower, upper } = draft;
  const isEnforced = draft.truthOf(row.guard);
  if (isEnforced === false) return;
  draft.measure(row);
  const roomAbove = row.upper - draft.least;
  const roomBelow = draft.greatest - row.lower;
  if (roomAbove < 0 || roomBelow < 0) {
    draft.refute(row.guard);
    if (!isEnforced) wake(variableOf(row.guard));
    return;
  }
  if (!isEnforced) return;
  const room = Math.min(roomAbove, roomBelow);
  for (let i = row.start; i < row.end; i++) {
    const column = columns[i];
    const size = Math.abs(values[i]);
    if (size * (upper[column] - lower[column]) <= room) continue;
    const rise = Math.floor((values[i] > 0 ? roomAbove : roomBelow) / size);
    const fall = Math.floor((values[i] > 0 ? roomBelow : roomAbove) / size);
    if (draft.restrict(column, upper[column] - fall, lower[column] + rise)) wake(column);
  }
}

/** Tightens bounds by the rows, and falsifies the guards of rows that cannot hold. */
export function* propagateBounds(draft: Draft): Task {
  const { starts, places, rows } = yield* usageOf(draft);
  const { meter } = draft;
  const limit = meter.total + LEAST_WORK + MOST_PASSES * (4 * rows.length + 2 * places.length);
  const isWaiting = new Uint8Array(rows.length);
  const queues: number[][] = [[], []];
  const heads = [0, 0];
  const enqueue = (place: number): void => {
    if (isWaiting[place] === 1) return;
    isWaiting[place] = 1;
    queues[rows[place].end - rows[place].start > SHORT_ROW ? 1 : 0].push(place);
  };
  const wake = (column: number): void => {
    for (let i = starts[column]; i < starts[column + 1]; i++) enqueue(places[i]);
    meter.add(starts[column + 1] - starts[column]);
  };
  for (let place = 0; place < rows.length; place++) {
    enqueue(place);
    if (meter.add(1)) yield meter.take();
  }
  while (meter.total < limit && !draft.isInfeasible) {
    const queue = heads[0] < queues[0].length ? 0 : 1;
    if (heads[queue] === queues[queue].length) return;
    const place = queues[queue][heads[queue]++];
    isWaiting[place] = 0;
    propagateRow(draft, rows[place], wake);
    if (meter.add(4 + 2 * (rows[place].end - rows[place].start))) yield meter.take();
  }
}
