import { grown, PackedVectors, SparseVector } from './arrays.js';
import { LpRows } from './lp-rows.js';
import { Factorization } from './lu/factorization.js';
import { Factors } from './lu/factors.js';

export const NONBASIC = -1;
export const PRIMAL_TOLERANCE = 1e-7;
/** Sums of large numbers carry this much noise, relative to their size. */
const PRIMAL_NOISE = 1e-14;

/** Scaling by a power of two loses no digit. */
export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/**
 * The scaled program A·x + s = 0 with its basis. The variables are the columns, then a slack for
 * each row. Every nonbasic variable sits on the side that its reduced cost favours, so the basis
 * is always dual feasible. An infinite side has an artificial stand-in, at `reach`.
 */
export class SimplexState {
  readonly columnCount: number;
  /** As they were given, not scaled. */
  readonly rows = new LpRows();
  readonly matrix = new PackedVectors();
  readonly factors = new Factors();
  readonly factorization = new Factorization(this.factors, this.matrix);
  rowScales = new Float64Array(0);
  costScale = 1;

  lower: Float64Array;
  upper: Float64Array;
  /** Scaled, and perhaps perturbed or shifted. */
  costs: Float64Array;
  values: Float64Array;
  /** Out of date for a fixed column. */
  reduced: Float64Array;
  /** The way that a variable can move: 1 from its lower side, −1 from its upper, 0 if basic or fixed. */
  moves: Int8Array;
  positions: Int32Array;
  /** The dual steepest-edge weight of each basic variable. */
  weights: Float64Array;

  basics = new Int32Array(0);
  duals = new Float64Array(0);
  /** By position: the square of the distance to the broken side, or 0. */
  infeasibilities = new Float64Array(0);
  /** A·Δx for the nonbasic moves that the basic values have yet to follow. */
  pending = new Float64Array(0);
  hasPending = false;
  /** Zero between uses. */
  scratch = new Float64Array(0);
  readonly inverseRow = new SparseVector();
  readonly column = new SparseVector();
  readonly spare = new SparseVector();

  /** The columns that are not fixed, with each one's place in the list. */
  readonly free: Int32Array;
  readonly freePlaces: Int32Array;
  freeCount = 0;
  freeEntries = 0;

  objective = 0;
  reach = 0;
  hasArtificial = false;
  dualTolerance = 0;
  isMatrixStale = true;
  /** Whether the factors, and with them values and reduced costs, must be computed afresh. */
  isStale = true;
  steps = 0;

  constructor(lower: Float64Array, upper: Float64Array) {
    const count = lower.length;
    this.columnCount = count;
    this.lower = lower.slice();
    this.upper = upper.slice();
    this.costs = new Float64Array(count);
    this.values = new Float64Array(count);
    this.reduced = new Float64Array(count);
    this.moves = new Int8Array(count);
    this.positions = new Int32Array(count).fill(NONBASIC);
    this.weights = new Float64Array(count).fill(1);
    this.free = new Int32Array(count);
    this.freePlaces = new Int32Array(count);
    this.matrix.reserve(count, 0);
    this.matrix.count = count;
    for (let column = 0; column < count; column++) {
      if (lower[column] !== upper[column]) this.release(column);
    }
  }

  get variableCount(): number {
    return this.columnCount + this.rows.count;
  }

  reserveRows(count: number): void {
    if (this.basics.length >= count) return;
    this.basics = grown(this.basics, count);
    const rows = this.basics.length;
    for (const key of ['rowScales', 'duals', 'infeasibilities', 'pending', 'scratch'] as const) {
      this[key] = grown(this[key], rows);
    }
    for (const vector of [this.inverseRow, this.column, this.spare]) vector.reserve(rows);
    const variables = this.columnCount + rows;
    for (const key of ['lower', 'upper', 'costs', 'values', 'reduced', 'weights'] as const) {
      this[key] = grown(this[key], variables);
    }
    this.moves = grown(this.moves, variables);
    this.positions = grown(this.positions, variables);
  }

  release(column: number): void {
    this.freePlaces[column] = this.freeCount;
    this.free[this.freeCount++] = column;
    this.freeEntries += this.matrix.starts[column + 1] - this.matrix.starts[column];
  }

  fix(column: number): void {
    const last = this.free[--this.freeCount];
    this.free[this.freePlaces[column]] = last;
    this.freePlaces[last] = this.freePlaces[column];
    this.freeEntries -= this.matrix.starts[column + 1] - this.matrix.starts[column];
  }

  /** Adds a multiple of a variable's column to a dense vector. */
  addColumn(variable: number, factor: number, target: Float64Array): void {
    if (variable >= this.columnCount) {
      target[variable - this.columnCount] += factor;
      return;
    }
    const { starts, indices, values } = this.matrix;
    const end = starts[variable + 1];
    for (let i = starts[variable]; i < end; i++) target[indices[i]] += factor * values[i];
    this.steps += 4 + end - starts[variable];
  }

  reducedCostOf(variable: number): number {
    const { duals } = this;
    let cost = this.costs[variable];
    if (variable >= this.columnCount) return cost - duals[variable - this.columnCount];
    const { starts, indices, values } = this.matrix;
    const end = starts[variable + 1];
    for (let i = starts[variable]; i < end; i++) cost -= duals[indices[i]] * values[i];
    this.steps += 4 + end - starts[variable];
    return cost;
  }

  /** Picks the side for a nonbasic variable, and returns its value there. */
  chooseSide(variable: number): number {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    if (lower === upper) {
      this.moves[variable] = 0;
      return lower;
    }
    const cost = this.reduced[variable];
    let isUp = cost < 0;
    if (Math.abs(cost) <= this.dualTolerance) {
      isUp = lower === -Infinity || (upper < Infinity && this.values[variable] >= upper);
    } else if (Math.abs(cost) <= 100 * this.dualTolerance && upper - lower === Infinity) {
      // So small a cost is shifted away, rather than followed to an artificial side.
      isUp = lower === -Infinity;
      if (isUp !== cost < 0) this.shiftCost(variable);
    }
    this.moves[variable] = isUp ? -1 : 1;
    const side = isUp ? upper : lower;
    if (Number.isFinite(side)) return side;
    this.hasArtificial = true;
    return isUp ? Math.max(0, lower) + this.reach : Math.min(0, upper) - this.reach;
  }

  /** Changes a nonbasic variable's cost so that its reduced cost is 0. */
  shiftCost(variable: number): void {
    this.costs[variable] -= this.reduced[variable];
    this.objective -= this.reduced[variable] * this.values[variable];
    this.reduced[variable] = 0;
  }

  /** Moves a nonbasic variable. The basic ones follow at the next `applyPending`. */
  move(variable: number, value: number): void {
    const change = value - this.values[variable];
    if (change === 0) return;
    this.values[variable] = value;
    this.objective += change * this.reduced[variable];
    this.addColumn(variable, change, this.pending);
    this.hasPending = true;
  }

  applyPending(): void {
    this.hasPending = false;
    this.factors.solve(this.pending, this.spare, false);
    this.moveBasics(this.spare, 1);
  }

  /** Subtracts a multiple of a solved column from the basic values. */
  moveBasics({ values: changes, indices, count }: SparseVector, factor: number): void {
    const { values, basics } = this;
    for (let i = 0; i < count; i++) {
      const position = indices[i];
      values[basics[position]] -= factor * changes[position];
      this.measure(position);
    }
    this.steps += 4 * count;
  }

  measure(position: number): void {
    const variable = this.basics[position];
    const value = this.values[variable];
    const below = this.lower[variable] - value;
    const distance = below > 0 ? below : value - this.upper[variable];
    const isBroken = distance > PRIMAL_TOLERANCE + PRIMAL_NOISE * Math.abs(value);
    this.infeasibilities[position] = isBroken ? distance * distance : 0;
  }
}
