import { ALWAYS, type Row, type Task } from '@pincer/core';
import { type Term, weightedAtMostSteps } from '@pincer/sat';
import type { ClauseWriter } from '../encoding/clause-writer.js';

/** Σ terms ≤ bound wherever the guard is true. */
export function* encodeAtMost(
  writer: ClauseWriter,
  terms: readonly Term[],
  bound: bigint,
  guard: number,
): Task {
  const condition = guard === ALWAYS ? undefined : guard;
  for (const _ of weightedAtMostSteps(writer, terms, bound, condition)) {
    if (writer.meter.add(1)) yield writer.meter.take();
  }
}

export function* encodeRow(writer: ClauseWriter, row: Row): Task {
  const { columns, values, lower = -Infinity, upper = Infinity, guard = ALWAYS } = row;
  for (const [sign, bound] of [
    [1, upper],
    [-1, -lower],
  ]) {
    if (bound === Infinity) continue;
    const terms: Term[] = [];
    for (let i = 0; i < columns.length; i++) {
      const factor = BigInt(sign * values[i]);
      for (const { literal, weight } of writer.termsOf(columns[i])) {
        terms.push({ literal, weight: factor * weight });
      }
      if (writer.meter.add(20)) yield writer.meter.take();
    }
    yield* encodeAtMost(writer, terms, BigInt(bound), guard);
  }
}
