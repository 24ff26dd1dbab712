import { ALWAYS, literalsOf, operandsOf, type Task, variableOf } from '@pincer/core';
import type { Draft, DraftRow } from './draft.js';

/** Where each column appears, as the draft stood when this was built. */
export interface Usage {
  /** A column's entries lie from starts[column] to starts[column + 1], in the order of the rows. */
  readonly starts: Int32Array;
  /** For each entry, a place in `rows`. */
  readonly places: Int32Array;
  /** For each entry, the coefficient, or 0 where the column is the row's guard. */
  readonly values: Float64Array;
  readonly rows: readonly DraftRow[];
  /** How often global constraints and soft clauses name each column. */
  readonly otherUses: Int32Array;
}

const built = new WeakMap<Draft, { changes: number; usage: Usage }>();

function* countOtherUses(draft: Draft): Task<Int32Array> {
  const uses = new Int32Array(draft.columnCount);
  for (const constraint of draft.globals) {
    const operands = operandsOf(constraint);
    const literals = [constraint.guard, ...literalsOf(constraint)];
    for (const { column } of operands) if (column >= 0) uses[column]++;
    for (const literal of literals) if (literal !== ALWAYS) uses[variableOf(literal)]++;
    if (draft.meter.add(10 + operands.length + literals.length)) yield draft.meter.take();
  }
  for (const { literals } of draft.softClauses) {
    for (const literal of literals) uses[variableOf(literal)]++;
    if (draft.meter.add(2 + literals.length)) yield draft.meter.take();
  }
  return uses;
}

/** It is built again only after the draft has changed. */
export function* usageOf(draft: Draft): Task<Usage> {
  const { columns, changes, columnCount } = draft;
  const known = built.get(draft);
  if (known?.changes === changes) return known.usage;
  const rows: DraftRow[] = [];
  const starts = new Int32Array(columnCount + 1);
  yield* draft.eachRow((row) => {
    rows.push(row);
    for (let i = row.start; i < row.end; i++) starts[columns[i] + 1]++;
    if (row.guard !== ALWAYS) starts[variableOf(row.guard) + 1]++;
  });
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const places = new Int32Array(starts[columnCount]);
  const values = new Float64Array(places.length);
  let place = 0;
  yield* draft.eachRow((row) => {
    for (let i = row.start; i < row.end; i++) {
      values[next[columns[i]]] = draft.values[i];
      places[next[columns[i]]++] = place;
    }
    if (row.guard !== ALWAYS) places[next[variableOf(row.guard)]++] = place;
    place++;
  });
  const usage = { starts, places, values, rows, otherUses: yield* countOtherUses(draft) };
  built.set(draft, { changes, usage });
  return usage;
}
