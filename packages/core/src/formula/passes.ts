import { SLICE, type Task } from '../tasks/task.js';
import type { Formula } from './formula.js';

/** Calls `visit` on consecutive ranges of the clauses from `from` up to `to`, and yields after each. */
export function* overClauses(
  { starts, clauseCount }: Formula,
  visit: (first: number, end: number) => void,
  from = 0,
  to: number = clauseCount,
): Task {
  for (let first = from; first < to; ) {
    // A binary search for the first clause that starts a slice further on.
    let end = first + 1;
    for (let last = to; end < last; ) {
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
