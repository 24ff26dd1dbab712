import type { NoOverlap, Task } from '@pincer/core';
import type { ClauseWriter } from '../encoding/clause-writer.js';
import { encodeOneOf } from '../encoding/comparison.js';

/** Of each pair of present tasks, one has no duration, or ends before the other starts. */
export function* encodeNoOverlap(writer: ClauseWriter, { tasks, guard }: NoOverlap): Task {
  for (const [i, one] of tasks.entries()) {
    for (const other of tasks.slice(0, i)) {
      yield* encodeOneOf(writer, writer.unless(guard, one.present, other.present), [
        { left: [one.duration], right: [] },
        { left: [other.duration], right: [] },
        { left: [one.start, one.duration], right: [other.start] },
        { left: [other.start, other.duration], right: [one.start] },
      ]);
    }
  }
}
