import { type Formula, SLICE, type Task } from '@pincer/core';

/** Visits clauses `from` up to `to` in ranges of about one slice of work, and yields after each. */
export function* inSlices(
  { starts }: Formula,
  from: number,
  to: number,
  visit: (from: number, to: number) => void,
): Task {
  for (let first = from; first < to; ) {
    let end = first + 1;
    while (end < to && starts[end] - starts[first] < SLICE) end++;
    visit(first, end);
    yield starts[end] - starts[first];
    first = end;
  }
}
