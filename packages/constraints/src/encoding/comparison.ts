import { literalOf, type Operand, type Task } from '@pincer/core';
import { encodeRow } from '../linear/encoding.js';
import type { ClauseWriter } from './clause-writer.js';

/** Σ left + gap ≤ Σ right. */
export interface Comparison {
  readonly left: readonly Operand[];
  readonly right: readonly Operand[];
  readonly gap?: number;
}

/** Says that one of the literals is true, or that one of the comparisons holds. */
export function* encodeOneOf(
  writer: ClauseWriter,
  literals: readonly number[],
  comparisons: readonly Comparison[],
): Task {
  if (writer.meter.add(20 * comparisons.length)) yield writer.meter.take();
  const open = [];
  for (const { left, right, gap = 0 } of comparisons) {
    const weights = new Map<number, number>();
    let upper = -gap;
    for (const [i, { column, offset }] of left.concat(right).entries()) {
      const sign = i < left.length ? 1 : -1;
      upper -= sign * offset;
      if (column >= 0) weights.set(column, (weights.get(column) ?? 0) + sign);
    }
    const reaches = Array.from(weights, ([column, weight]) => weight * writer.ranges[column]);
    if (reaches.reduce((sum, reach) => sum + Math.max(reach, 0), 0) <= upper) return;
    if (reaches.reduce((sum, reach) => sum + Math.min(reach, 0), 0) > upper) continue;
    open.push({ columns: [...weights.keys()], values: [...weights.values()], upper });
  }
  const clause = [...literals];
  for (const row of open) {
    const guard = literalOf(writer.addVariable());
    yield* encodeRow(writer, { ...row, guard });
    clause.push(guard);
  }
  writer.addClause(clause);
}
