import { type GuardedRows, literalOf, negate, type Task } from '@pincer/core';
import type { Engine } from '../engine/engine.js';

/** Adds a formula's rows to an engine. */
class RowPoster {
  /** By column: its weight in the row at hand, unless the order literals of its choice hold that. */
  private readonly weights: Float64Array;
  private readonly steps: { literal: number; weight: number }[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly rows: GuardedRows,
  ) {
    this.weights = new Float64Array(engine.ranges.length);
  }

  post(row: number): void {
    const { engine, weights } = this;
    const { starts, columns, values, lower, upper, guards } = this.rows;
    const guard = engine.condition(guards[row]);
    const first = starts[row];
    const end = starts[row + 1];
    if (end === first + 1 && lower[row] === upper[row] && lower[row] % values[first] === 0) {
      // A value literal also propagates from a hole in the domain back to the guard.
      const integer = engine.integerOf(columns[first]);
      engine.solver.addClause([
        negate(guard),
        engine.literals.equals(integer, lower[row] / values[first]),
      ]);
      return;
    }
    let isPlain = Math.abs(upper[row] === Infinity ? lower[row] : upper[row]) <= 1;
    for (let i = first; i < end; i++) {
      weights[columns[i]] = values[i];
      isPlain &&= values[i] === values[first] && Math.abs(values[i]) === 1;
    }
    this.steps.length = 0;
    // A clause or an at-most-one has nothing to gain.
    if (!isPlain && end > first + 2) this.orderChoices(columns.subarray(first, end));
    if (upper[row] < Infinity) this.postSide(row, 1, upper[row], guard);
    if (lower[row] > -Infinity) this.postSide(row, -1, -lower[row], guard);
    for (let i = first; i < end; i++) weights[columns[i]] = 0;
  }

  private orderChoices(columns: Int32Array): void {
    const { weights } = this;
    const { choices } = this.engine;
    for (const options of choices.within(columns)) {
      let below = 0;
      for (const { literal, column } of choices.order(options, weights)) {
        this.steps.push({ literal, weight: weights[column] - below });
        below = weights[column];
      }
      for (const column of options) weights[column] = 0;
    }
  }

  /** Adds sign·sum ≤ bound. */
  private postSide(row: number, sign: 1 | -1, bound: number, guard: number): void {
    const { engine, weights } = this;
    const { starts, columns } = this.rows;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const column = columns[i];
      if (engine.ranges[column] === 1)
        engine.row.addLiteral(literalOf(column), sign * weights[column]);
      else engine.row.addInteger(engine.integerOf(column), sign * weights[column]);
    }
    for (const { literal, weight } of this.steps) engine.row.addLiteral(literal, sign * weight);
    engine.row.atMost(bound, guard);
  }
}

export function* postRows(engine: Engine, rows: GuardedRows): Task {
  const { meter } = engine;
  const poster = new RowPoster(engine, rows);
  for (let row = 0; row < rows.guards.length; row++) {
    engine.choices.consider(rows, row);
    if (meter.add(rows.starts[row + 1] - rows.starts[row])) yield meter.take();
  }
  for (let row = 0; row < rows.guards.length; row++) {
    poster.post(row);
    if (meter.add(4)) yield meter.take();
  }
}
