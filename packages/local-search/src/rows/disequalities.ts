import {
  ALWAYS,
  type Formula,
  isNegated,
  type Meter,
  type Operand,
  type RowList,
  type Task,
  variableOf,
} from '@pincer/core';

/** How many pairs of items the formula's `all-different` constraints hold. */
export function countPairs({ structure }: Formula): number {
  let pairs = 0;
  for (const constraint of structure?.globals ?? []) {
    if (constraint.kind !== 'all-different') continue;
    pairs += (constraint.items.length * (constraint.items.length - 1)) / 2;
  }
  return pairs;
}

/** Writes left − right + M·¬guard ≠ 0, with an M that lifts the difference above 0. */
function addPair(
  list: RowList,
  ranges: Float64Array,
  left: Operand,
  right: Operand,
  guard: number,
): void {
  const terms = new Map<number, number>();
  const add = (column: number, value: number): void => {
    if (column >= 0) terms.set(column, (terms.get(column) ?? 0) + value);
  };
  let forbidden = right.offset - left.offset;
  add(left.column, 1);
  add(right.column, -1);
  if (guard !== ALWAYS) {
    const lift = Math.abs(forbidden) + (right.column < 0 ? 0 : ranges[right.column]) + 1;
    add(variableOf(guard), isNegated(guard) ? lift : -lift);
    if (!isNegated(guard)) forbidden -= lift;
  }
  for (const [column, value] of terms) if (value !== 0) list.addTerm(column, value);
  list.endRow(forbidden, forbidden);
}

const PAIR_WORK = 25;

/** Adds a row for each pair of items that must differ. Its sides hold the one forbidden sum. */
export function* addDisequalities(list: RowList, { structure }: Formula, meter: Meter): Task {
  if (!structure) return;
  for (const constraint of structure.globals) {
    if (constraint.kind !== 'all-different') continue;
    const { items, guard } = constraint;
    for (let i = 1; i < items.length; i++) {
      for (let j = 0; j < i; j++) addPair(list, structure.ranges, items[i], items[j], guard);
      if (meter.add(PAIR_WORK * i)) yield meter.take();
    }
  }
}
