import type { AllDifferent, Task } from '@pincer/core';
import type { ClauseWriter } from '../encoding/clause-writer.js';
import { encodeOneOf } from '../encoding/comparison.js';

/** Of each pair of items, one is the lesser. */
export function* encodeAllDifferent(writer: ClauseWriter, { items, guard }: AllDifferent): Task {
  for (const [i, one] of items.entries()) {
    for (const other of items.slice(0, i)) {
      yield* encodeOneOf(writer, writer.unless(guard), [
        { left: [one], right: [other], gap: 1 },
        { left: [other], right: [one], gap: 1 },
      ]);
    }
  }
}
