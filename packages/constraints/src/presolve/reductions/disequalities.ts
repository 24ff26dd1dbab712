import { ALWAYS, satisfyingValue, type Task, variableOf } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { binaryClauseOf, differencesOf } from '../row-shapes.js';
import { type Usage, usageOf } from '../usage.js';

/** The row that a literal of `clause` guards, if its variable is free and has no other use. */
export function privateRowOf(
  draft: Draft,
  { starts, places, rows, otherUses }: Usage,
  clause: DraftRow,
  literal: number,
): DraftRow | undefined {
  const column = variableOf(literal);
  const first = starts[column];
  if (starts[column + 1] - first !== 2 || otherUses[column] > 0) return undefined;
  const row = rows[places[rows[places[first]] === clause ? first + 1 : first]];
  return draft.costs[column] === 0n && row.guard === literal ? row : undefined;
}

/** Rewrites "x < y or y < x", with any offset, as an `all-different` of two items. */
export function* recogniseDisequalities(draft: Draft): Task {
  const usage = yield* usageOf(draft);
  yield* draft.eachRow((row) => {
    const clause = binaryClauseOf(draft, row);
    const first = clause && privateRowOf(draft, usage, row, clause[0]);
    const second = first && privateRowOf(draft, usage, row, clause[1]);
    if (!clause || !first || !second) return;
    const sides = [...differencesOf(draft, first), ...differencesOf(draft, second)];
    if (sides.length !== 2 || first.lower > -Infinity === first.upper < Infinity) return;
    const [{ earlier, later, gap }, back] = sides;
    if (back.earlier !== later || back.later !== earlier || gap + back.gap !== 2) return;
    // The operands of a global constraint lie within ±2^50.
    if (Math.abs(gap) + draft.upper[earlier] + draft.upper[later] >= 2 ** 50) return;
    const items = [
      { column: earlier, offset: gap - 1 },
      { column: later, offset: 0 },
    ];
    draft.globals.push({ kind: 'all-different', guard: ALWAYS, items });
    for (const old of [row, first, second]) draft.removeRow(old);
    for (const literal of clause) draft.eliminate(variableOf(literal));
    draft.postsolve.push({
      lift(point) {
        const held = point[earlier] + gap <= point[later] ? 0 : 1;
        point[variableOf(clause[held])] = satisfyingValue(clause[held]);
        point[variableOf(clause[1 - held])] = 1 - satisfyingValue(clause[1 - held]);
      },
    });
  });
}
