import { type AllDifferent, literalOf, type Task } from '@pincer/core';
import type { ClauseWriter } from '../encoding/clause-writer.js';
import { encodeRow } from '../linear/encoding.js';

/** Of each pair of items, one is the lesser. */
export function* encodeAllDifferent(writer: ClauseWriter, { items, guard }: AllDifferent): Task {
  for (const [i, one] of items.entries()) {
    for (const other of items.slice(0, i)) {
      const clause = writer.unless(guard);
      for (const [lesser, greater] of [
        [one, other],
        [other, one],
      ]) {
        const isLess = literalOf(writer.addVariable());
        const named = [lesser, greater].filter(({ column }) => column >= 0);
        yield* encodeRow(writer, {
          columns: named.map(({ column }) => column),
          values: lesser.column >= 0 ? [1, -1] : [-1],
          upper: greater.offset - lesser.offset - 1,
          guard: isLess,
        });
        clause.push(isLess);
      }
      writer.addClause(clause);
    }
  }
}
