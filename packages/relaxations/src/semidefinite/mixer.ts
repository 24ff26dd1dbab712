import type { Meter, Random, Task, Vectors } from '@pincer/core';
import type { CostMatrix } from './cost-matrix.js';
import { type Kernels, MEASURE, type SparseState } from './kernels/kernels.js';
import { createWorkspace } from './kernels/workspace.js';
import { overRows } from './slices.js';

/** Vectors of a lower rank would never leave their subspace without a nudge. */
const NUDGE = 0.02;

/** Adds uniform noise of the given width to one vector, and makes it a unit vector. */
export function shake(vector: Float32Array, width: number, random: Random): void {
  let square = 0;
  for (let k = 0; k < vector.length; k++) {
    vector[k] += width * (random.float() - 0.5);
    square += vector[k] * vector[k];
  }
  const inverse = 1 / Math.sqrt(square);
  for (let k = 0; k < vector.length; k++) vector[k] *= inverse;
}

/**
 * The Mixing method of Wang, Chang and Kolter: each unit vector in turn moves to its best place,
 * here with momentum. Single precision is enough, since no bound rests on these numbers.
 */
export class Mixer {
  readonly isSimd: boolean;
  private readonly kernels: Kernels;
  private readonly state: SparseState;

  /** The entries are divided by `unit`, so that their squares stay in range. */
  constructor(
    private readonly matrix: CostMatrix,
    readonly rank: number,
    readonly unit: number,
    private readonly meter: Meter,
    wantsSimd: boolean,
  ) {
    const { size, rowCount, columns } = matrix;
    const { kernels, isSimd, arrays } = createWorkspace(
      {
        starts: [Int32Array, rowCount + 1],
        columns: [Int32Array, columns.length],
        entries: [Float32Array, columns.length],
        vectors: [Float32Array, rowCount * rank],
        duals: [Float32Array, size],
        scratch: [Float32Array, 2 * rank],
      },
      wantsSimd,
    );
    this.kernels = kernels;
    this.isSimd = isSimd;
    this.state = { ...arrays, size, rank };
  }

  /** Starts near the given vectors, or at random. */
  *prepare(random: Random, start?: Vectors): Task {
    const { size, rowCount, starts, columns, entries } = this.matrix;
    const { state, rank, unit } = this;
    state.starts.set(starts);
    state.columns.set(columns);
    yield* overRows(
      this.meter,
      starts,
      [0, rowCount],
      { perRow: rank, perEntry: 1 },
      (from, to) => {
        for (let row = from; row < to; row++) {
          const divisor = row < size ? unit : 1;
          for (let e = starts[row]; e < starts[row + 1]; e++)
            state.entries[e] = entries[e] / divisor;
          if (row >= size) continue;
          const vector = state.vectors.subarray(row * rank, (row + 1) * rank);
          if (start) {
            const first = row * start.rank;
            vector.set(start.vectors.subarray(first, first + Math.min(rank, start.rank)));
          }
          shake(vector, NUDGE, random);
        }
      },
    );
  }

  *sweep(momentum: number): Task {
    const { size, rowCount, starts } = this.matrix;
    const perEntry = this.rank / (this.isSimd ? 50 : 5);
    const cost = { perRow: 10 * perEntry, perEntry };
    const visit = (from: number, to: number): void =>
      this.kernels.sweep(this.state, from, to, momentum);
    // The sums of long clauses are made afresh, so that rounding cannot pile up in them.
    yield* overRows(this.meter, starts, [size, rowCount], cost, visit);
    yield* overRows(this.meter, starts, [0, size], cost, visit);
  }

  /** The dual value of each vector, in `unit`s. */
  *measure(): Task<Float32Array> {
    yield* this.sweep(MEASURE);
    return this.state.duals;
  }

  copyVectors(): Vectors {
    const { vectors, size, rank } = this.state;
    return { kind: 'vectors', rank, vectors: vectors.slice(0, size * rank) };
  }
}
