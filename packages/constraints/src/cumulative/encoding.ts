import { type Cumulative, literalOf, negate, type Task } from '@pincer/core';
import type { Term } from '@pincer/sat';
import type { ClauseWriter } from '../encoding/clause-writer.js';
import { encodeOneOf } from '../encoding/comparison.js';
import { encodeAtMost } from '../linear/encoding.js';

/**
 * The task decomposition: the load rises only when a task starts, so it is checked at each start.
 * The literals that add up to a load may err only upwards.
 */
export function* encodeCumulative(writer: ClauseWriter, constraint: Cumulative): Task {
  const { tasks, capacity, guard } = constraint;
  const partsOf = (column: number): readonly Term[] => (column < 0 ? [] : writer.termsOf(column));
  for (const { start: time } of tasks) {
    const load = partsOf(capacity.column).map((term) => ({ ...term, weight: -term.weight }));
    for (const { start, duration, demand, present } of tasks) {
      const isRunning = literalOf(writer.addVariable());
      yield* encodeOneOf(writer, writer.unless(present).concat(isRunning), [
        { left: [time], right: [start], gap: 1 },
        { left: [start, duration], right: [time] },
      ]);
      load.push({ literal: isRunning, weight: BigInt(demand.offset) });
      for (const { literal, weight } of partsOf(demand.column)) {
        const isTaken = literalOf(writer.addVariable());
        writer.addClause([negate(isRunning), negate(literal), isTaken]);
        load.push({ literal: isTaken, weight });
      }
    }
    yield* encodeAtMost(writer, load, BigInt(capacity.offset), guard);
  }
}
