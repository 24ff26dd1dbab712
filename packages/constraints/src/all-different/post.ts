import { type AllDifferent, literalOf, negate, type Task } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';
import { mergeCliques } from './cliques.js';
import { HallIntervals } from './hall-intervals.js';
import { ValueElimination } from './values.js';

/** Items of up to this range get a literal for each value, until there are so many in all. */
const VALUE_RANGE = 256;
const VALUE_LITERALS = 500_000;
/** The clauses that ask for each value to be taken may hold this many literals in all. */
const COVER_LITERALS = 500_000;
/** Beside value literals, Hall intervals pay only on the largest few constraints. */
const HALL_COUNT = 4;
const HALL_SIZE = 5;

/** Unless one of n items goes beyond the n least values, each of those values is taken. */
function postCover({ domains, literals, solver }: Engine, items: readonly Shifted[]): void {
  const first = Math.min(...items.map(({ integer, offset }) => domains.lower(integer) + offset));
  const end = first + items.length;
  const escapes = items.map(({ integer, offset }) => literals.atLeast(integer, end - offset));
  for (let value = first; value < end; value++) {
    const takers = items.map(({ integer, offset }) => literals.equals(integer, value - offset));
    solver.addClause(takers.concat(escapes));
  }
}

/** One of the two is the lesser, and a new literal says which. */
function postPair({ row, solver }: Engine, one: Shifted, other: Shifted, guard: number): void {
  if (one.integer === other.integer) {
    if (one.offset === other.offset) solver.addClause([negate(guard)]);
    return;
  }
  const isLess = literalOf(solver.addVariable());
  const isAlways = solver.isFixed(guard);
  const isGreater = isAlways ? negate(isLess) : literalOf(solver.addVariable());
  solver.addClause([negate(guard), isLess, isGreater]);
  const gap = other.offset - one.offset;
  row
    .addInteger(one.integer, 1)
    .addInteger(other.integer, -1)
    .atMost(gap - 1, isLess);
  row
    .addInteger(other.integer, 1)
    .addInteger(one.integer, -1)
    .atMost(-gap - 1, isGreater);
}

export function* postAllDifferent(engine: Engine, constraints: readonly AllDifferent[]): Task {
  const { domains, meter } = engine;
  const merged = yield* mergeCliques(constraints, meter);
  merged.sort((left, right) => right.items.length - left.items.length);
  const values = new ValueElimination(engine);
  let coverRoom = COVER_LITERALS;
  for (const [rank, constraint] of merged.entries()) {
    const guard = engine.condition(constraint.guard);
    const items = constraint.items.map((item) => engine.operand(item));
    const isNarrow = items.every(
      ({ integer }) => domains.upper(integer) - domains.lower(integer) <= VALUE_RANGE,
    );
    const hasValues = isNarrow && domains.isTrue(guard) && values.literalCount < VALUE_LITERALS;
    if (hasValues) values.add(items);
    const coverSize = 2 * items.length ** 2;
    if (hasValues && items.length > 2 && coverSize <= coverRoom) {
      postCover(engine, items);
      coverRoom -= coverSize;
      meter.add(4 * coverSize);
    }
    if (!hasValues && items.length === 2) postPair(engine, items[0], items[1], guard);
    else if (!hasValues || (rank < HALL_COUNT && items.length >= HALL_SIZE)) {
      HallIntervals.post(engine, items, guard);
    }
    if (meter.add(30 * items.length)) yield meter.take();
  }
}
