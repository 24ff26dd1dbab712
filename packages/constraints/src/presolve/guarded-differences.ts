import { ALWAYS, isNegated, satisfyingValue, variableOf } from '@pincer/core';
import type { Draft } from './draft.js';
import { type Difference, differencesOf } from './row-shapes.js';
import type { Usage } from './usage.js';

/** The operands of a global constraint lie within ±2^50, which leaves this much for each part. */
export const MOST_TIME = 2 ** 48;

export function holdsAt(point: Float64Array, { earlier, later, gap }: Difference): boolean {
  return point[earlier] + gap <= point[later];
}

export function setLiteral(point: Float64Array, literal: number, isTrue: boolean): void {
  point[variableOf(literal)] = isTrue ? satisfyingValue(literal) : 1 - satisfyingValue(literal);
}

/** Whether a column is a Boolean that only rows name, and that costs nothing. */
export function isAuxiliary(draft: Draft, { otherUses }: Usage, column: number): boolean {
  return draft.isBoolean(column) && otherUses[column] === 0 && draft.costs[column] === 0n;
}

/** The one inequality of a row on a difference, if its numbers suit a global constraint. */
export function soleDifferenceOf(
  draft: Draft,
  usage: Usage,
  entry: number,
): Difference | undefined {
  const [difference, other] = differencesOf(draft, usage.rows[usage.places[entry]]);
  if (!difference || other) return undefined;
  const { earlier, later, gap } = difference;
  const size = Math.max(Math.abs(gap), draft.upper[earlier], draft.upper[later]);
  return size <= MOST_TIME ? difference : undefined;
}

/**
 * Finds what literals stand for. A literal stands for a difference if it guards just that, and
 * otherwise only helps to satisfy rows. It may then be made true wherever the difference holds.
 */
export function differenceFinder(
  draft: Draft,
  usage: Usage,
): (literal: number) => Difference | undefined {
  const { starts, places, values, rows } = usage;
  const known = new Map<number, Difference | undefined>();
  function find(literal: number): Difference | undefined {
    const column = variableOf(literal);
    if (!isAuxiliary(draft, usage, column)) return undefined;
    let found: Difference | undefined;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const row = rows[places[entry]];
      draft.meter.add(4);
      if (row.guard === ALWAYS) {
        const rises = values[entry] > 0 !== isNegated(literal);
        if (rises ? row.upper < Infinity : row.lower > -Infinity) return undefined;
      } else {
        if (found || row.guard !== literal) return undefined;
        found = soleDifferenceOf(draft, usage, entry);
        if (!found) return undefined;
      }
    }
    return found;
  }
  return (literal) => {
    if (!known.has(literal)) known.set(literal, find(literal));
    return known.get(literal);
  };
}
