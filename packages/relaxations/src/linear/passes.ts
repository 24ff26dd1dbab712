import { type Context, type Formula, SLICE, type Task } from '@pincer/core';

/** Calls `visit` on consecutive ranges of clauses, with a yield after each. */
export function* overClauses(
  { starts, clauseCount }: Formula,
  visit: (first: number, end: number) => void,
): Task {
  for (let first = 0; first < clauseCount; ) {
    // A binary search for the first clause that starts a slice further on.
    let end = first + 1;
    for (let last = clauseCount; end < last; ) {
      const middle = (end + last) >>> 1;
      if (starts[middle] - starts[first] < SLICE) end = middle + 1;
      else last = middle;
    }
    visit(first, end);
    yield starts[end] - starts[first] + end - first;
    first = end;
  }
}

/** The same, one clause at a time, for passes that are made only once or twice. */
export function eachClause(formula: Formula, visit: (clause: number) => void): Task {
  return overClauses(formula, (first, end) => {
    for (let clause = first; clause < end; clause++) visit(clause);
  });
}

export function lengthOf({ starts }: Formula, clause: number): number {
  return starts[clause + 1] - starts[clause];
}

export function hasRoom(context: Context): boolean {
  const { work, seconds } = context.remaining;
  return work > 0 && seconds > 0;
}
