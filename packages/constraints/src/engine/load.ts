import { type Formula, literalOf, rangesOf, type Task } from '@pincer/core';
import { postRows } from '../linear/post.js';
import { Engine, type EngineOptions } from './engine.js';
import { loadGlobals } from './kinds.js';

function* addColumns(engine: Engine, first: number): Task {
  const { meter, solver, ranges } = engine;
  for (let column = first; column < ranges.length; column++) {
    if (ranges[column] > 1) engine.integerOf(column);
    // The variables of digits go unused.
    if (ranges[column] !== 1) solver.addClause([literalOf(column, true)]);
    if (meter.add(2)) yield meter.take();
  }
}

function* addStructure(engine: Engine, { structure }: Formula): Task {
  const { solver } = engine;
  if (structure) {
    yield* postRows(engine, structure.rows);
    if (structure.globals.length > 0) {
      yield* solver.simplify();
      yield* (yield* loadGlobals()).postGlobals(engine, structure.globals);
    }
  }
  yield* solver.simplify();
  yield* engine.eager.update();
}

/** An engine that holds the hard clauses and constraints of a formula. It ignores the cost. */
export function* loadEngine(formula: Formula, options: EngineOptions = {}): Task<Engine> {
  const engine = new Engine(rangesOf(formula), options);
  yield* addColumns(engine, 0);
  yield* engine.solver.addHardClauses(formula);
  yield* addStructure(engine, formula);
  return engine;
}

/**
 * Adds another formula's hard clauses and constraints, between searches. That formula may name the
 * engine's columns, and its own start at `engine.solver.variableCount`.
 */
export function* extendEngine(engine: Engine, formula: Formula): Task {
  const { meter, solver } = engine;
  const { starts, literals, hardCount } = formula;
  engine.domains.trail.backtrack(0);
  const first = solver.variableCount;
  engine.appendColumns(rangesOf(formula).subarray(first));
  yield* addColumns(engine, first);
  if (formula.contradictory) solver.addClause([]);
  for (let clause = 0; clause < hardCount; clause++) {
    solver.addClause(literals, starts[clause], starts[clause + 1]);
    if (meter.add(1)) yield meter.take();
  }
  yield* addStructure(engine, formula);
}
