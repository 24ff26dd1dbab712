import { literalOf, negate } from '@pincer/core';
import type { Engine } from '../engine/engine.js';
import { Sum } from '../linear/sum.js';
import { type Activity, lowerOf, upperOf } from './activity.js';

/**
 * Keeps two tasks apart by a literal for each order, on which search then branches and learns
 * (Grimes and Hebrard, "Solving Variants of the Job Shop Scheduling Problem Through Conflict-Directed
 * Search"). Returns the literals "one ends before the other starts", and the reverse.
 */
export function postPair(engine: Engine, one: Activity, other: Activity): [number, number] {
  const { domains, solver, branching } = engine;
  const { truth } = engine.literals;
  engine.meter.add(4);
  if (upperOf(domains, one.end) <= lowerOf(domains, other.start)) return [truth, negate(truth)];
  if (upperOf(domains, other.end) <= lowerOf(domains, one.start)) return [negate(truth), truth];
  const isFirst = literalOf(solver.addVariable());
  const isCertain = domains.isTrue(one.active) && domains.isTrue(other.active);
  const isSecond = isCertain ? negate(isFirst) : literalOf(solver.addVariable());
  if (!isCertain) {
    solver.addClause([negate(one.active), negate(other.active), isFirst, isSecond]);
    for (const literal of [isFirst, isSecond]) {
      for (const { active } of [one, other]) solver.addClause([negate(literal), active]);
    }
  }
  for (const [literal, before, after] of [
    [isFirst, one, other],
    [isSecond, other, one],
  ] as const) {
    new Sum(engine).add(before.end, 1).add(after.start, -1).atMost(0, literal);
  }
  branching.orders.push({ literal: isFirst, first: one, second: other });
  if (!isCertain) branching.orders.push({ literal: isSecond, first: other, second: one });
  return [isFirst, isSecond];
}
