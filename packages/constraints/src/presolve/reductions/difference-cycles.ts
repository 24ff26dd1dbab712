import { ALWAYS, type Task } from '@pincer/core';
import type { Draft } from '../draft.js';
import { graphOf } from '../graph.js';
import { differencesOf } from '../row-shapes.js';

/** The most relaxations, as a multiple of the arcs. */
const MOST_PASSES = 8;

function hasCycle(parents: Int32Array): boolean {
  const reachedFrom = new Int32Array(parents.length).fill(-1);
  for (let start = 0; start < parents.length; start++) {
    let column = start;
    for (; column >= 0 && reachedFrom[column] < 0; column = parents[column]) {
      reachedFrom[column] = start;
    }
    if (column >= 0 && reachedFrom[column] === start) return true;
  }
  return false;
}

/**
 * Refutes rows such as a < b, b < c, c ≤ a without creeping through their ranges. It raises lower
 * bounds as Bellman and Ford do. If the rows that last raised each bound form a cycle, their gaps
 * add up to more than 0, so a column would have to exceed itself.
 */
export function* findDifferenceCycles(draft: Draft): Task {
  const { meter, lower, upper, columnCount } = draft;
  const ends: number[] = [];
  const gaps: number[] = [];
  yield* draft.eachRow((row) => {
    const first = draft.columns[row.start];
    if (row.guard !== ALWAYS || row.end - row.start !== 2 || draft.isBoolean(first)) return;
    for (const { earlier, later, gap } of differencesOf(draft, row)) {
      ends.push(earlier, later);
      gaps.push(gap);
    }
  });
  if (gaps.length < 2) return;
  const { starts, heads, pairs } = yield* graphOf(columnCount, ends, 'directed', meter);
  const parents = new Int32Array(columnCount).fill(-1);
  const isWaiting = new Uint8Array(columnCount).fill(1);
  const queue = Array.from(parents.keys());
  let allowed = MOST_PASSES * gaps.length;
  for (const column of queue) {
    isWaiting[column] = 0;
    for (let arc = starts[column]; arc < starts[column + 1]; arc++) {
      const head = heads[arc];
      if (!draft.restrict(head, lower[column] + gaps[pairs[arc]], upper[head])) continue;
      parents[head] = column;
      if (isWaiting[head] === 0) queue.push(head);
      isWaiting[head] = 1;
    }
    allowed -= starts[column + 1] - starts[column];
    if (allowed < 0 || draft.isInfeasible) break;
    if (meter.add(3 + 2 * (starts[column + 1] - starts[column]))) yield meter.take();
  }
  if (hasCycle(parents)) draft.isInfeasible = true;
}
