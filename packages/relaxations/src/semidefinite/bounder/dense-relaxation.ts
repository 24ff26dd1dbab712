import type { Meter, Random, Task } from '@pincer/core';
import type { CostMatrix } from '../cost-matrix.js';
import { type DenseState, type Kernels, MEASURE } from '../kernels/kernels.js';
import { createWorkspace } from '../kernels/workspace.js';
import { shake } from '../mixer.js';
import { spend } from '../slices.js';
import { hasCholeskyFactor } from './cholesky.js';
import { Triangles } from './triangles.js';

/** The weight of a squared violation, in `unit`s. */
const PENALTY = 0.3;
/** How much each penalty that acts on a vector shortens its step. */
const DAMPING = 0.1;
const MOMENTUM = 0.3;
const POLISH_MOMENTUM = 0.42;
/** The weight of the newest multiplier in its running mean. */
const FRESHNESS = 0.05;
const SOFTENING = 0.8;
const NUDGE = 0.03;

/**
 * The relaxation of one node, with triangle inequalities, by an augmented Lagrangian: each sweep
 * turns the vectors under penalties, and then moves the multipliers.
 *
 * Only `proves` yields a bound. For multipliers μ ≥ 0, the cost is at least itself less
 * Σ μ·slack, which is constant − Σμ + ½·xᵀM'x for a matrix M'. If M' − Diag y has no negative
 * eigenvalue, then xᵀM'x ≥ Σy. That holds for any μ and y, however they were found.
 */
export class DenseRelaxation {
  readonly triangles: Triangles;
  state: DenseState;
  /** Entries and multipliers count in this power of two, near a typical entry. */
  unit = 1;
  private constant = 0;
  private roundingError = 0;
  private multiplierSum = 0;
  private penalty = 0;
  private entrySum = 0;
  private readonly kernels: Kernels;
  private readonly matrix: Float64Array;
  /** M', for the multipliers as they were at the last `polish`. */
  private readonly priced: Float64Array;
  private readonly factor: Float64Array;
  private readonly duals: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly spareVectors: Float32Array;
  private readonly workPerProduct: number;

  constructor(
    stride: number,
    rank: number,
    private readonly meter: Meter,
    wantsSimd: boolean,
  ) {
    const vectors = [Float32Array, stride * rank] as const;
    const { kernels, isSimd, arrays } = createWorkspace(
      {
        vectors,
        spareVectors: vectors,
        transposed: vectors,
        scratch: [Float32Array, 2 * rank],
        weights: [Float32Array, stride],
        gram: [Float32Array, stride * stride],
        matrix: [Float64Array, stride * stride],
        priced: [Float64Array, stride * stride],
      },
      wantsSimd,
    );
    this.kernels = kernels;
    this.spareVectors = arrays.spareVectors;
    this.state = { ...arrays, stride, rank, size: 0 };
    this.triangles = new Triangles(stride);
    this.matrix = arrays.matrix;
    this.priced = arrays.priced;
    this.factor = new Float64Array(stride * stride);
    this.duals = new Float64Array(stride);
    this.diagonal = new Float64Array(stride);
    this.workPerProduct = 0.2 + rank / (isSimd ? 80 : 5);
  }

  /** Takes the given rows of a matrix with no long clauses. `rowOf` is the inverse of `members`. */
  load(source: CostMatrix, members: Int32Array, rowOf: Int32Array): void {
    const { starts, columns, entries } = source;
    const { stride } = this.state;
    let squares = 0;
    for (let e = 0; e < entries.length; e++) squares += entries[e] * entries[e];
    const typical = Math.sqrt(squares) / members.length || 1;
    this.unit = 2 ** Math.round(Math.log2(typical));
    this.penalty = (PENALTY * typical) / this.unit;
    this.entrySum = entries.reduce((sum, entry) => sum + Math.abs(entry), 0) / this.unit;
    this.matrix.fill(0, 0, members.length * stride);
    for (const [row, member] of members.entries()) {
      for (let e = starts[member]; e < starts[member + 1]; e++) {
        this.matrix[row * stride + rowOf[columns[e]]] = entries[e] / this.unit;
      }
    }
    this.state = { ...this.state, size: members.length };
    this.constant = source.constant;
    this.roundingError = source.roundingError;
  }

  /** New inequalities call for new dimensions, which settled vectors would be slow to find. */
  *nudge(random: Random): Task {
    const { state } = this;
    const { vectors, size, rank } = state;
    for (let row = 0; row < size; row++) {
      shake(vectors.subarray(row * rank, (row + 1) * rank), NUDGE, random);
      this.kernels.updateGram(state, row);
    }
    yield* spend(this.meter, size * (rank + size * this.workPerProduct));
  }

  /** Stiff penalties can keep vectors and multipliers swinging about each other. */
  soften(): void {
    this.penalty *= SOFTENING;
  }

  *separate(most: number): Task {
    const { state, triangles } = this;
    triangles.dropIdle();
    triangles.separate(state, most);
    yield* spend(this.meter, state.size ** 3 / 20 + 20 * triangles.count);
  }

  /** Returns the Lagrangian value, which the bound for these multipliers cannot pass. */
  *improve(sweeps: number): Task<number> {
    const { state, triangles, matrix, penalty } = this;
    const { size, stride, gram } = state;
    let value = 0;
    triangles.index(size);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.sweepUnderPenalties();
      value = -triangles.updateMultipliers(state, penalty, FRESHNESS);
      yield* spend(this.meter, 2 * size * size * this.workPerProduct + 3 * triangles.count);
    }
    for (let i = 1; i < size; i++) {
      for (let j = 0; j < i; j++) value += matrix[i * stride + j] * gram[i * stride + j];
    }
    return this.constant + this.unit * value;
  }

  /**
   * Holds the multipliers still and converges a copy of the vectors, to get good dual values.
   * Returns their value, and gives up when that falls to `floor`.
   */
  *polish(sweeps: number, floor: number): Task<number> {
    const { priced, spareVectors } = this;
    const { size, stride, vectors } = this.state;
    priced.set(this.matrix.subarray(0, size * stride));
    this.multiplierSum = this.triangles.subtractFrom(priced);
    spareVectors.set(vectors);
    const state = { ...this.state, vectors: spareVectors };
    for (let sweep = 0; ; sweep++) {
      const isMeasured = sweep === sweeps || sweep % 8 === 7;
      const value = this.sweepPriced(state, isMeasured ? MEASURE : POLISH_MOMENTUM);
      yield* spend(this.meter, size * size * this.workPerProduct);
      if (sweep === sweeps || (isMeasured && value <= floor)) return value;
    }
  }

  /** Says whether the dual values of the last `polish`, all lowered alike, prove this bound. */
  *proves(bound: number): Task<boolean> {
    const { duals, diagonal, multiplierSum, unit } = this;
    const { size, stride } = this.state;
    let sum = 0;
    let magnitude = 0;
    for (let i = 0; i < size; i++) {
      sum += duals[i];
      magnitude += Math.abs(duals[i]);
    }
    const room = sum / 2 - multiplierSum + (this.constant - this.roundingError - bound) / unit;
    // This covers rounding in the factorisation, in the entries of M' and in the sums above.
    const terms = (size + 2) ** 2 + this.triangles.count;
    const scale = magnitude + multiplierSum + Math.abs(room) + this.entrySum;
    const error = 16 * Number.EPSILON * terms * scale;
    const shift = (2 * (room - error)) / size;
    if (!(shift > 0)) return false;
    for (let i = 0; i < size; i++) diagonal[i] = shift - duals[i];
    yield* spend(this.meter, size ** 3 / 40);
    return hasCholeskyFactor(this.priced, diagonal, this.factor, size, stride);
  }

  private sweepUnderPenalties(): void {
    const { state, kernels, triangles, matrix, penalty } = this;
    const { size } = state;
    for (let row = 0; row < size; row++) {
      kernels.loadRow(state, matrix, row);
      const active = triangles.push(state, row, penalty);
      kernels.turnDense(state, row, MOMENTUM, DAMPING * penalty * active);
      kernels.updateGram(state, row);
    }
  }

  private sweepPriced(state: DenseState, momentum: number): number {
    const { priced, duals } = this;
    const { size } = state;
    let sum = 0;
    for (let row = 0; row < size; row++) {
      this.kernels.loadRow(state, priced, row);
      duals[row] = this.kernels.turnDense(state, row, momentum, 0);
      sum += duals[row];
    }
    return this.constant + this.unit * (sum / 2 - this.multiplierSum);
  }
}
