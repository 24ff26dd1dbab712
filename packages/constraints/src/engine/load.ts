import { type Formula, literalOf, rangesOf, type Task } from '@pincer/core';
import { postRows } from '../linear/post.js';
import { Engine, type EngineOptions } from './engine.js';
import { postGlobals } from './kinds.js';

export interface LoadOptions extends EngineOptions {
  /** An integer of at most this range has a literal for each bound from the start. */
  readonly eagerRange?: number;
}

const EAGER_RANGE = 48;
/** No more literals than this are made eagerly. */
const EAGER_LITERALS = 200_000;

/** Learnt clauses can then name any bound of a small integer, where else they name its reasons. */
function* addEagerLiterals({ branching, domains, literals, meter }: Engine, range: number): Task {
  let count = 0;
  for (const integer of branching.order) {
    const lower = domains.lower(integer);
    const upper = domains.upper(integer);
    if (upper - lower > range) continue;
    count += upper - lower;
    if (count > EAGER_LITERALS) return;
    for (let bound = lower + 1; bound <= upper; bound++) literals.atLeast(integer, bound);
    if (meter.add(2)) yield meter.take();
  }
}

/** An engine that holds the hard clauses and constraints of a formula. It ignores the cost. */
export function* loadEngine(
  formula: Formula,
  { eagerRange = EAGER_RANGE, ...options }: LoadOptions = {},
): Task<Engine> {
  const ranges = rangesOf(formula);
  const engine = new Engine(ranges, options);
  const { meter, solver } = engine;
  for (let column = 0; column < ranges.length; column++) {
    if (ranges[column] > 1) engine.integerOf(column);
    // The variables of digits go unused.
    if (ranges[column] !== 1) solver.addClause([literalOf(column, true)]);
    if (meter.add(2)) yield meter.take();
  }
  yield* solver.addHardClauses(formula);
  if (formula.structure) {
    yield* postRows(engine, formula.structure.rows);
    yield* postGlobals(engine, formula.structure.globals);
  }
  // With no conflicts to spend, a call propagates at level 0 and decides nothing.
  yield* solver.solve([], { conflicts: 0 });
  yield* addEagerLiterals(engine, eagerRange);
  return engine;
}
