import { ALWAYS, type GlobalConstraint, type Operand, type Task } from '@pincer/core';
import type { Draft } from '../draft.js';
import { differencesOf } from '../row-shapes.js';

/** The least that the greatest of the items can be: each takes the lowest value left to it. */
function leastMaximum(draft: Draft, items: readonly Operand[]): number {
  const lows = Float64Array.from(
    items,
    ({ column, offset }) => offset + (draft.lower[column] ?? 0),
  );
  return lows.sort().reduce((taken, low) => Math.max(taken + 1, low), -Infinity);
}

/** A column with more rows above it than this is passed over, which keeps the time linear. */
const MOST_CEILINGS = 8;

/**
 * One of k different items is at least k − 1 above the lowest. That refutes items with too few
 * values, and bounds a column that rows keep above all of them, such as the number of colours.
 */
export function* boundDistinctValues(draft: Draft): Task {
  if (!draft.globals.some(({ kind }) => kind === 'all-different')) return;
  /** For each column, the columns that exceed it, and by how much. */
  const ceilings = new Map<number, Map<number, number>>();
  yield* draft.eachRow((row) => {
    if (row.guard !== ALWAYS) return;
    for (const { earlier, later, gap } of differencesOf(draft, row)) {
      const known = ceilings.get(earlier) ?? new Map<number, number>();
      if (known.size < MOST_CEILINGS) ceilings.set(earlier, known.set(later, gap));
      draft.meter.add(20);
    }
  });
  const decided = new Set<GlobalConstraint>();
  for (const constraint of draft.globals) {
    if (constraint.kind !== 'all-different' || constraint.items.length < 2) continue;
    const { items, guard } = constraint;
    const peak = leastMaximum(draft, items);
    if (items.every(({ column, offset }) => offset + (draft.upper[column] ?? 0) < peak)) {
      draft.refute(guard);
    }
    if (items.every(({ column }) => column < 0 || draft.isFixed(column))) {
      const values = items.map(({ column, offset }) => offset + (draft.lower[column] ?? 0));
      if (new Set(values).size < items.length) draft.refute(guard);
      decided.add(constraint);
    }
    const above = draft.truthOf(guard) ? ceilings.get(items[0].column) : undefined;
    for (const ceiling of above?.keys() ?? []) {
      let margin = Infinity;
      for (const { column, offset } of items) {
        margin = Math.min(margin, (ceilings.get(column)?.get(ceiling) ?? -Infinity) - offset);
      }
      draft.restrict(ceiling, peak + margin, Infinity);
    }
    if (draft.meter.add(50 + 20 * items.length)) yield draft.meter.take();
  }
  draft.globals = draft.globals.filter((constraint) => !decided.has(constraint));
  draft.changes += decided.size;
}
