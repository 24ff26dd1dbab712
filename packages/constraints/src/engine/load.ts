import {
  type Formula,
  type GuardedRows,
  literalOf,
  negate,
  rangesOf,
  type Task,
} from '@pincer/core';
import { Engine, type EngineOptions } from './engine.js';
import { postGlobals } from './kinds.js';

export interface LoadOptions extends EngineOptions {
  /** Narrower bounds for the columns. What they fix is left out of clauses and rows. */
  readonly box?: { readonly lower: Float64Array; readonly upper: Float64Array };
}

/** Adds sign·sum ≤ sign·side. */
function postSide(engine: Engine, rows: GuardedRows, row: number, sign: 1 | -1): void {
  const { starts, columns, values } = rows;
  const bound = sign > 0 ? rows.upper[row] : -rows.lower[row];
  const guard = engine.condition(rows.guards[row]);
  if (bound === Infinity || engine.domains.isFalse(guard)) return;
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    const column = columns[i];
    if (engine.ranges[column] === 1) engine.row.addLiteral(literalOf(column), sign * values[i]);
    else engine.row.addInteger(engine.integerOf(column), sign * values[i]);
  }
  engine.row.atMost(bound, guard);
}

function postRow(engine: Engine, rows: GuardedRows, row: number): void {
  const first = rows.starts[row];
  const value = rows.lower[row] / rows.values[first];
  const isValue = rows.starts[row + 1] === first + 1 && rows.lower[row] === rows.upper[row];
  if (isValue && Number.isInteger(value)) {
    // A value literal also propagates from a hole in the domain back to the guard.
    const equality = engine.literals.equals(engine.integerOf(rows.columns[first]), value);
    engine.solver.addClause([negate(engine.condition(rows.guards[row])), equality]);
  } else {
    postSide(engine, rows, row, 1);
    postSide(engine, rows, row, -1);
  }
}

/** An engine that holds the hard clauses and constraints of a formula. It ignores the cost. */
export function* loadEngine(formula: Formula, { box, ...options }: LoadOptions = {}): Task<Engine> {
  const ranges = rangesOf(formula);
  const engine = new Engine(ranges, options);
  const { meter, solver } = engine;
  const unit = [0];
  for (let column = 0; column < ranges.length; column++) {
    const lower = box ? box.lower[column] : 0;
    const upper = box ? box.upper[column] : ranges[column];
    if (ranges[column] > 1) engine.declareColumn(column, lower, upper);
    // The variables of digits go unused.
    if (ranges[column] !== 1 || lower === upper) {
      unit[0] = literalOf(column, ranges[column] !== 1 || upper === 0);
      solver.addClause(unit);
    }
    if (meter.add(2)) yield meter.take();
  }
  yield* solver.addHardClauses(formula);
  if (!formula.structure) return engine;
  const { rows, globals } = formula.structure;
  for (let row = 0; row < rows.guards.length; row++) {
    postRow(engine, rows, row);
    if (meter.add(4)) yield meter.take();
  }
  yield* postGlobals(engine, globals);
  return engine;
}
