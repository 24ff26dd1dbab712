import type { Meter, Random, Task } from '@pincer/core';
import type { CostMatrix } from './cost-matrix.js';
import { LANES } from './kernels/kernels.js';
import { createWorkspace } from './kernels/workspace.js';
import { overRows, spend } from './slices.js';
import { Tridiagonal } from './tridiagonal.js';

/** A standard normal number is this near zero with a chance below 0.8·10⁻⁴. */
const UNLIKELY_OVERLAP = 1e-4;
const PRODUCT = { perRow: 1.5, perEntry: 0.15 };
const SET_UP = { perRow: 2, perEntry: 2 };

export interface Certificate {
  /** No assignment costs less. */
  readonly bound: number;
  /** More steps cannot lift the bound above this. */
  readonly ceiling: number;
}

function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.float())) * Math.cos(2 * Math.PI * random.float());
}

function workspaceFor({ size, rowCount, columns }: CostMatrix, wantsSimd: boolean) {
  const lanes = [Float64Array, LANES * rowCount] as const;
  return createWorkspace(
    {
      starts: [Int32Array, rowCount + 1],
      columns: [Int32Array, columns.length],
      entries: [Float64Array, columns.length],
      current: lanes,
      previous: lanes,
      product: lanes,
      diagonal: [Float64Array, size],
      coefficients: [Float64Array, 2 * LANES],
    },
    wantsSimd,
  );
}

/**
 * Turns any dual values y into a bound. Let dᵢ be the absolute sum of row i of M, and λ the least
 * eigenvalue of A = D^-½·(M − Diag y)·D^-½. Then xᵀMx ≥ Σyᵢ + λ·Σdᵢ for every x of ±1, and likewise
 * for unit vectors. Scaling by D keeps a few heavy rows from setting the margin for all.
 *
 * Four Lanczos runs from independent Gaussian starts each put a floor under λ, after any number
 * of steps, and the lowest counts. It is wrong only if all four starts are nearly orthogonal to
 * λ's eigenvector: a chance below 10⁻¹⁶, whatever the matrix.
 */
export class Certifier {
  /** Σdᵢ, and the greatest dᵢ. */
  totalWeight = 0;
  heaviestRow = 0;
  steps = 0;
  private readonly workspace: ReturnType<typeof workspaceFor>;
  private readonly rowWeights: Float64Array;
  private readonly overlaps = new Float64Array(LANES);
  private runs: Tridiagonal[] = [];
  private stepError = 0;
  private dualSum = 0;

  constructor(
    private readonly matrix: CostMatrix,
    private readonly meter: Meter,
    wantsSimd: boolean,
  ) {
    this.workspace = workspaceFor(matrix, wantsSimd);
    this.rowWeights = new Float64Array(matrix.size);
  }

  /** The bound with every term of M at its worst. */
  get plainBound(): number {
    return this.matrix.constant - this.totalWeight / 2 - this.matrix.roundingError;
  }

  /** The value of the vectors that gave the dual values. It is not a bound. */
  get value(): number {
    return this.matrix.constant + this.dualSum / 2;
  }

  *prepare(): Task {
    const { size, rowCount, starts, columns, entries } = this.matrix;
    const { rowWeights, meter } = this;
    const { arrays } = this.workspace;
    const lengthOf = (row: number): number => starts[row + 1] - starts[row];
    let longestRow = 0;
    yield* overRows(meter, starts, [0, size], SET_UP, (from, to) => {
      for (let row = from; row < to; row++) {
        for (let e = starts[row]; e < starts[row + 1]; e++) {
          rowWeights[row] += Math.abs(entries[e]) * (columns[e] < size ? 1 : lengthOf(columns[e]));
        }
        this.totalWeight += rowWeights[row];
        this.heaviestRow = Math.max(this.heaviestRow, rowWeights[row]);
      }
    });
    const weightOf = (row: number): number => (row < size ? rowWeights[row] : 1);
    yield* overRows(meter, starts, [0, rowCount], SET_UP, (from, to) => {
      for (let row = from; row < to; row++) {
        longestRow = Math.max(longestRow, lengthOf(row));
        for (let e = starts[row]; e < starts[row + 1]; e++) {
          arrays.entries[e] = entries[e] / Math.sqrt(weightOf(row) * weightOf(columns[e]));
        }
      }
    });
    arrays.starts.set(starts);
    arrays.columns.set(columns);
    // A product passes through two rows at most, and the scaled magnitudes have norm at most 1.
    this.stepError = Number.EPSILON * (longestRow + 32);
  }

  /** Starts new runs, for the dual values `duals` times `unit`. */
  *begin(duals: Float32Array, unit: number, random: Random): Task {
    const { size, starts } = this.matrix;
    const { current, previous, diagonal } = this.workspace.arrays;
    const squares = new Float64Array(LANES);
    this.dualSum = 0;
    yield* overRows(this.meter, starts, [0, size], { perRow: 40, perEntry: 0 }, (from, to) => {
      for (let row = from; row < to; row++) {
        const ratio = (duals[row] * unit) / this.rowWeights[row];
        diagonal[row] = Math.max(-1, Math.min(1, ratio || 0));
        this.dualSum += diagonal[row] * this.rowWeights[row];
        for (let lane = 0; lane < LANES; lane++) {
          const draw = gaussian(random);
          current[row * LANES + lane] = draw;
          squares[lane] += draw * draw;
        }
      }
    });
    const lengths = squares.map(Math.sqrt);
    for (let i = 0; i < size * LANES; i++) current[i] /= lengths[i % LANES];
    for (let lane = 0; lane < LANES; lane++) this.overlaps[lane] = UNLIKELY_OVERLAP / lengths[lane];
    previous.fill(0);
    this.runs = Array.from({ length: LANES }, () => new Tridiagonal());
    this.steps = 0;
  }

  *step(): Task {
    const { size, rowCount, starts } = this.matrix;
    const { kernels, arrays } = this.workspace;
    const isEven = this.steps % 2 === 0;
    const current = isEven ? arrays.current : arrays.previous;
    const previous = isEven ? arrays.previous : arrays.current;
    yield* overRows(this.meter, starts, [size, rowCount], PRODUCT, (from, to) =>
      kernels.multiply(arrays, current, current, from, to),
    );
    yield* overRows(this.meter, starts, [0, size], PRODUCT, (from, to) =>
      kernels.multiply(arrays, current, arrays.product, from, to),
    );
    kernels.advance(arrays, current, previous);
    for (const [lane, { alphas, betas }] of this.runs.entries()) {
      alphas.push(arrays.coefficients[lane]);
      betas.push(arrays.coefficients[LANES + lane]);
    }
    this.steps++;
  }

  *certificate(): Task<Certificate> {
    const floors = this.runs.map((run, lane) => run.safeFloor(this.overlaps[lane], this.stepError));
    const estimate = this.runs[0].leastRitzValue();
    yield* spend(this.meter, 200 * this.steps);
    const boundFor = (eigenvalue: number): number =>
      this.value + (Math.min(0, eigenvalue) * this.totalWeight) / 2 - 4 * this.matrix.roundingError;
    return { bound: boundFor(Math.min(...floors)), ceiling: boundFor(estimate) };
  }
}
