import { type Formula, literalOf, rangesOf, type Task } from '@pincer/core';
import { postRows } from '../linear/post.js';
import { Engine, type EngineOptions } from './engine.js';
import { postGlobals } from './kinds.js';

/** An engine that holds the hard clauses and constraints of a formula. It ignores the cost. */
export function* loadEngine(formula: Formula, options: EngineOptions = {}): Task<Engine> {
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
    if (formula.structure.globals.length > 0) yield* solver.simplify();
    yield* postGlobals(engine, formula.structure.globals);
  }
  yield* solver.simplify();
  yield* engine.eager.update();
  return engine;
}
