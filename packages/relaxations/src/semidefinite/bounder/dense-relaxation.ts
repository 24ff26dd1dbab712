import type { Meter, Random, Task } from '@pincer/core';
import type { CostMatrix } from '../cost-matrix.js';
import { type DenseState, type Kernels, MEASURE, wholeBlocks } from '../kernels/kernels.js';
import { createWorkspace } from '../kernels/workspace.js';
import { shake } from '../mixer.js';
import { overDenseRows, spend } from '../slices.js';
import { hasCholeskyFactor } from './cholesky.js';
import { CliqueSearch } from './clique-search.js';
import { Inequalities } from './inequalities.js';
import type { Rows } from './rows.js';
import { TriangleScan } from './triangles.js';

/** The weight of a squared violation, in `unit`s. */
const PENALTY = 0.3;
/** How much each penalty that acts on a vector shortens its step. At 0.1 the vectors swing. */
const DAMPING = 0.4;
const MOMENTUM = 0.3;
const POLISH_MOMENTUM = 0.42;
/** The weight of the newest multiplier in its running mean. */
const FRESHNESS = 0.05;
/** The most inequalities of each order. */
const ROOM_PER_ROW = 64;
const SOFTENING = 0.8;
/** Triangles raise the rank of the optimum, and with too few dimensions the multipliers stall. */
const RANK_PER_ROW = 0.36;
const MOST_RANK = 96;

/** The rank that suits a matrix of this size. */
export function denseRank(size: number): number {
  return wholeBlocks(Math.min(MOST_RANK, RANK_PER_ROW * size));
}

/**
 * The relaxation of one node, with clique inequalities, by an augmented Lagrangian: each sweep
 * turns the vectors under penalties, and then moves the multipliers.
 *
 * Only `proves` yields a bound. For multipliers μ ≥ 0, the cost is at least itself less
 * Σ μ·slack, which is constant − Σμ + ½·xᵀM'x for a matrix M'. If M' − Diag y has no negative
 * eigenvalue, then xᵀM'x ≥ Σy. That holds for any μ and y, however they were found.
 */
export class DenseRelaxation {
  /** Triangles, and then the larger cliques. */
  readonly families: readonly Inequalities[];
  readonly isSimd: boolean;
  state: DenseState;
  /** Entries and multipliers count in this power of two, near a typical entry. */
  unit = 1;
  private constant = 0;
  private roundingError = 0;
  private multiplierSum = 0;
  private penalty = 0;
  private entrySum = 0;
  private readonly scan: TriangleScan;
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
    orders: readonly number[],
    private readonly meter: Meter,
    wantsSimd: boolean,
  ) {
    const vectors = [Float32Array, stride * rank] as const;
    const room = ROOM_PER_ROW * stride;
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
        candidates: [Int32Array, stride],
        forces: [Float32Array, 2 * stride],
        changes: [Float32Array, 2 * stride],
        incidences: [Int32Array, room * orders.reduce((sum, order) => sum + order * order, 0)],
        multipliers: [Float32Array, room * orders.length],
        slacks: [Float32Array, room * orders.length],
      },
      wantsSimd,
    );
    this.kernels = kernels;
    this.isSimd = isSimd;
    this.spareVectors = arrays.spareVectors;
    this.state = { ...arrays, stride, rank, size: 0 };
    let used = 0;
    this.families = orders.map((order, i) => {
      const incidences = arrays.incidences.subarray(used, used + room * order * order);
      const multipliers = arrays.multipliers.subarray(i * room, (i + 1) * room);
      const slacks = arrays.slacks.subarray(i * room, (i + 1) * room);
      used += incidences.length;
      const starts = new Int32Array(stride + 1);
      return new Inequalities({ order, starts, incidences, multipliers, slacks });
    });
    this.scan = new TriangleScan(this.families[0], stride);
    this.matrix = arrays.matrix;
    this.priced = arrays.priced;
    this.factor = new Float64Array(stride * stride);
    this.duals = new Float64Array(stride);
    this.diagonal = new Float64Array(stride);
    this.workPerProduct = 0.2 + rank / (isSimd ? 80 : 5);
  }

  /** Takes the given rows of a matrix, and multiplies its long clauses out. */
  *load(source: CostMatrix, { members, rowOf }: Rows): Task {
    const { starts, columns, entries } = source;
    const { matrix, meter } = this;
    const { stride } = this.state;
    const size = members.length;
    let squares = 0;
    let magnitude = 0;
    matrix.fill(0, 0, size * stride);
    for (const [row, member] of members.entries()) {
      const line = row * stride;
      for (let e = starts[member]; e < starts[member + 1]; e++) {
        const column = columns[e];
        if (column < source.size) {
          matrix[line + rowOf[column]] += entries[e];
          continue;
        }
        for (let f = starts[column]; f < starts[column + 1]; f++) {
          matrix[line + rowOf[columns[f]]] += entries[e] * entries[f];
        }
        yield* spend(meter, starts[column + 1] - starts[column]);
      }
      matrix[line + row] = 0;
      for (let at = line; at < line + size; at++) {
        squares += matrix[at] * matrix[at];
        magnitude += Math.abs(matrix[at]);
      }
      yield* spend(meter, size);
    }
    const typical = Math.sqrt(squares) / size || 1;
    this.unit = 2 ** Math.round(Math.log2(typical));
    this.penalty = (PENALTY * typical) / this.unit;
    this.entrySum = magnitude / this.unit;
    for (let at = 0; at < size * stride; at++) matrix[at] /= this.unit;
    this.state = { ...this.state, size };
    this.constant = source.constant;
    this.roundingError = source.roundingError;
  }

  /** The absolute sum of the matrix's entries, in units of cost. */
  get totalWeight(): number {
    return this.entrySum * this.unit;
  }

  /** New inequalities call for new dimensions, which settled vectors would be slow to find. */
  *nudge(random: Random, width: number): Task {
    const { state } = this;
    const { vectors, size, rank } = state;
    yield* overDenseRows(this.meter, size, rank + size * this.workPerProduct, (from, to) => {
      for (let row = from; row < to; row++) {
        shake(vectors.subarray(row * rank, (row + 1) * rank), width, random);
        this.kernels.updateGram(state, row);
      }
    });
  }

  /** Stiff penalties can keep vectors and multipliers swinging about each other. */
  soften(): void {
    this.penalty *= SOFTENING;
  }

  /** Adds up to `most` triangles that are broken by over `least`. Returns the worst violation. */
  *separate(most: number, least: number): Task<number> {
    for (const family of this.families) family.dropIdle();
    yield* spend(this.meter, 5 * this.literalCount);
    return yield* this.scan.separate(this.state, most, least, this.meter);
  }

  /** Seeks larger cliques, from so many starts for each order. */
  *separateCliques(tries: number, random: Random): Task {
    const { state, families, meter } = this;
    for (let i = 1; i < families.length; i++) {
      const { order } = families[i];
      if (state.size <= order) return;
      const search = new CliqueSearch(state, this.kernels, families[i - 1], families[i]);
      const perTry = 3 * order * (3 + state.size / (this.isSimd ? 16 : 3));
      yield* overDenseRows(meter, tries, perTry, (from, to) => {
        for (let attempt = from; attempt < to; attempt++) search.tryOnce(random);
      });
    }
  }

  private get literalCount(): number {
    return this.families.reduce((sum, { count, order }) => sum + count * order, 0);
  }

  /** A larger clique has more terms, so its penalty is softer. */
  private penaltyOf({ order }: Inequalities): number {
    return (2 * this.penalty) / (order - 1);
  }

  /** Returns the Lagrangian value, which the bound for these multipliers cannot pass. */
  *improve(sweeps: number): Task<number> {
    const { state, families, matrix } = this;
    const { size, stride, gram } = state;
    let value = 0;
    for (const family of families) family.index(state);
    const pairs = families.reduce((sum, { count, order }) => sum + count * order * order, 0);
    const perRow = 2 * size * this.workPerProduct + (0.25 * pairs) / size;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      yield* overDenseRows(this.meter, size, perRow, (from, to) =>
        this.sweepUnderPenalties(from, to),
      );
      value = 0;
      for (const family of families)
        value -= family.updateMultipliers(this.penaltyOf(family), FRESHNESS);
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
    this.multiplierSum = this.families.reduce(
      (sum, family) => sum + family.subtractFrom(priced, stride),
      0,
    );
    spareVectors.set(vectors);
    const state = { ...this.state, vectors: spareVectors };
    for (let sweep = 0; ; sweep++) {
      const isMeasured = sweep === sweeps || sweep % 8 === 7;
      const value = yield* this.sweepPriced(state, isMeasured ? MEASURE : POLISH_MOMENTUM);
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
    const terms = (size + 2) ** 2 + this.literalCount;
    const scale = magnitude + multiplierSum + Math.abs(room) + this.entrySum;
    const error = 16 * Number.EPSILON * terms * scale;
    const shift = (2 * (room - error)) / size;
    if (!(shift > 0)) return false;
    for (let i = 0; i < size; i++) diagonal[i] = shift - duals[i];
    let isDefinite = true;
    yield* overDenseRows(this.meter, size, size ** 2 / 40, (from, to) => {
      isDefinite &&= hasCholeskyFactor(this.priced, diagonal, this.factor, to, stride, from);
    });
    return isDefinite;
  }

  private sweepUnderPenalties(from: number, to: number): void {
    const { state, kernels, families, matrix } = this;
    for (let row = from; row < to; row++) {
      let stiffness = 0;
      for (const family of families) {
        const penalty = this.penaltyOf(family);
        stiffness += penalty * kernels.pushForces(state, family.state, row, penalty);
      }
      kernels.loadRow(state, matrix, row);
      kernels.applyForces(state, row);
      kernels.turnDense(state, row, MOMENTUM, DAMPING * stiffness);
      kernels.updateGram(state, row);
      kernels.noteChanges(state, row);
      for (const family of families) kernels.followChanges(state, family.state, row);
    }
  }

  private *sweepPriced(state: DenseState, momentum: number): Task<number> {
    const { priced, duals } = this;
    const { size } = state;
    let sum = 0;
    yield* overDenseRows(this.meter, size, size * this.workPerProduct, (from, to) => {
      for (let row = from; row < to; row++) {
        this.kernels.loadRow(state, priced, row);
        duals[row] = this.kernels.turnDense(state, row, momentum, 0);
        sum += duals[row];
      }
    });
    return this.constant + this.unit * (sum / 2 - this.multiplierSum);
  }
}
