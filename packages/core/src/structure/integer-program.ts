import type { LinearProgram } from '../contracts/lp-engine.js';
import type { Formula } from '../formula/formula.js';
import { isNegated, negate, variableOf } from '../formula/literal.js';
import { slicedView } from '../formula/sliced-view.js';
import { Meter } from '../tasks/meter.js';
import type { Task } from '../tasks/task.js';
import { linearCostOf } from './linear-cost.js';
import { ALWAYS, type GuardedRows, rangesOf } from './structure.js';

/**
 * A formula as rows over whole columns, without its global constraints. Column v is variable v's
 * (fixed at 0 for a later digit), so `writeColumns` gives the assignment. After those comes a
 * column for each of `LinearCost.longerClauses`, which is 1 where that clause is false.
 *
 * The cost is constant + costs·x, which is rounded when the formula has `hugeWeights`. In a row,
 * every number is whole and Σ |coefficient|·range is at most 2^53.
 */
export interface IntegerProgram extends LinearProgram {
  readonly constant: bigint;
}

/** Writes rows into arrays that are known to be long enough. */
class RowWriter {
  private count = 0;
  private size = 0;
  private readonly starts: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** What the negated literals of the open row add to its sum. */
  private shift = 0;

  constructor(rowCount: number, size: number) {
    this.starts = new Int32Array(rowCount + 1);
    this.columns = new Int32Array(size);
    this.values = new Float64Array(size);
    this.lower = new Float64Array(rowCount);
    this.upper = new Float64Array(rowCount);
  }

  addTerm(column: number, value: number): void {
    this.columns[this.size] = column;
    this.values[this.size] = value;
    if (value !== 0) this.size++;
  }

  /** `own` is the coefficient that the literal's variable has in the row besides. */
  addLiteral(literal: number, weight: number, own = 0): void {
    this.addTerm(variableOf(literal), own + (isNegated(literal) ? -weight : weight));
    if (isNegated(literal)) this.shift += weight;
  }

  endRow(lower: number, upper: number): void {
    this.lower[this.count] = lower - this.shift;
    this.upper[this.count] = upper - this.shift;
    this.starts[++this.count] = this.size;
    this.shift = 0;
  }

  finish(): LinearProgram['rows'] {
    return {
      starts: this.starts.subarray(0, this.count + 1),
      columns: this.columns.subarray(0, this.size),
      values: this.values.subarray(0, this.size),
      lower: this.lower.subarray(0, this.count),
      upper: this.upper.subarray(0, this.count),
    };
  }
}

/** One side of a guarded row, as sign·sum + M·¬guard ≥ sign·side with the least M that frees it. */
function writeBigM(
  writer: RowWriter,
  { starts, columns, values, lower, upper, guards }: GuardedRows,
  ranges: Float64Array,
  row: number,
  sign: 1 | -1,
): void {
  const side = sign > 0 ? lower[row] : -upper[row];
  if (side === -Infinity) return;
  let least = 0;
  let own = 0;
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    least += Math.min(0, sign * values[i] * ranges[columns[i]]);
    if (columns[i] === variableOf(guards[row])) own = sign * values[i];
    else writer.addTerm(columns[i], sign * values[i]);
  }
  writer.addLiteral(negate(guards[row]), side - least, own);
  writer.endRow(side, Infinity);
}

/** A guarded row may be written twice, each time with one more term. */
function writerFor({ clauseCount, literals, structure }: Formula): RowWriter {
  let rowCount = clauseCount;
  let size = literals.length + clauseCount;
  structure?.rows.guards.forEach((guard, row) => {
    const copies = guard === ALWAYS ? 1 : 2;
    rowCount += copies;
    size += copies * (structure.rows.starts[row + 1] - structure.rows.starts[row] + 1);
  });
  return new RowWriter(rowCount, size);
}

const TERM_WORK = 3;

const view = slicedView(function* (formula): Generator<number, IntegerProgram> {
  const { variableCount, hardCount, starts, literals, structure } = formula;
  const { constant, costs: ownCosts, longerClauses } = linearCostOf(formula);
  const columnCount = variableCount + longerClauses.length;
  const costs = new Float64Array(columnCount);
  const upper = new Float64Array(columnCount).fill(1);
  costs.set(ownCosts);
  upper.set(rangesOf(formula));
  const writer = writerFor(formula);
  const meter = new Meter();
  for (let row = 0; structure && row < structure.rows.guards.length; row++) {
    const { rows } = structure;
    if (rows.guards[row] === ALWAYS) {
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        writer.addTerm(rows.columns[i], rows.values[i]);
      }
      writer.endRow(rows.lower[row], rows.upper[row]);
    } else {
      writeBigM(writer, rows, upper, row, 1);
      writeBigM(writer, rows, upper, row, -1);
    }
    if (meter.add(TERM_WORK * (rows.starts[row + 1] - rows.starts[row]))) yield meter.take();
  }
  for (let place = 0; place < hardCount + longerClauses.length; place++) {
    const clause = place < hardCount ? place : longerClauses[place - hardCount];
    for (let i = starts[clause]; i < starts[clause + 1]; i++) writer.addLiteral(literals[i], 1);
    if (place >= hardCount) {
      writer.addTerm(variableCount + place - hardCount, 1);
      costs[variableCount + place - hardCount] = formula.weights[clause];
    }
    writer.endRow(1, Infinity);
    if (meter.add(TERM_WORK * (starts[clause + 1] - starts[clause]))) yield meter.take();
  }
  return { constant, costs, lower: new Float64Array(columnCount), upper, rows: writer.finish() };
});

/** The structure's rows come first, then the hard clauses, then the longer soft clauses. */
export const prepareIntegerProgram: (formula: Formula) => Task<IntegerProgram> = view.prepare;
