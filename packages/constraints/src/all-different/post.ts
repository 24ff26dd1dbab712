import { type AllDifferent, literalOf, negate, type Task } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';
import { mergeCliques } from './cliques.js';
import { HallIntervals } from './propagator.js';

/** Items of up to this range get a literal for each value, until there are so many uses in all. */
const VALUE_RANGE = 256;
const VALUE_USES = 2_000_000;
/** Beside value literals, Hall intervals pay only on the largest few constraints. */
const HALL_COUNT = 4;
const HALL_SIZE = 5;

/** At most one item takes each value. */
function* postValues(engine: Engine, items: readonly Shifted[], guard: number): Task {
  const { domains, literals, meter, solver } = engine;
  const takers = new Map<number, number[]>();
  for (const { integer, offset } of items) {
    for (let value = domains.lower(integer); value <= domains.upper(integer); value++) {
      const list = takers.get(value + offset) ?? [];
      takers.set(value + offset, list);
      list.push(literals.equals(integer, value));
      if (meter.add(15)) yield meter.take();
    }
  }
  for (const list of takers.values()) {
    for (const literal of list) engine.row.addLiteral(literal, 1);
    engine.row.atMost(1, guard);
    if (meter.add(0)) yield meter.take();
  }
  if (items.length < 3) return;
  // Unless one of n items goes beyond the n least values, each of those values is taken.
  const values = [...takers.keys()].sort((left, right) => left - right).slice(0, items.length);
  const last = values[values.length - 1];
  const escapes = items.map(({ integer, offset }) => literals.atLeast(integer, last + 1 - offset));
  for (const value of values) {
    solver.addClause([negate(guard), ...(takers.get(value) as number[]), ...escapes]);
    if (meter.add(items.length)) yield meter.take();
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
  let uses = 0;
  for (const [rank, constraint] of merged.entries()) {
    const guard = engine.condition(constraint.guard);
    const items = constraint.items.map((item) => engine.operand(item));
    const ranges = items.map(({ integer }) => domains.upper(integer) - domains.lower(integer));
    const size = ranges.reduce((sum, range) => sum + range + 1, 0);
    // A row may name a variable only once, and an integer twice here could bring its literal twice.
    const open = items.filter((_, i) => ranges[i] > 0).map(({ integer }) => integer);
    const isNarrow = ranges.every((range) => range <= VALUE_RANGE) && uses + size <= VALUE_USES;
    const hasValues = isNarrow && new Set(open).size === open.length;
    if (hasValues) uses += size;
    if (hasValues) yield* postValues(engine, items, guard);
    if (!hasValues && items.length === 2) postPair(engine, items[0], items[1], guard);
    else if (!hasValues || (rank < HALL_COUNT && items.length >= HALL_SIZE)) {
      HallIntervals.post(engine, items, guard);
    }
    if (meter.add(50 * items.length)) yield meter.take();
  }
}
