import { grown, PackedVectors, type SparseVector } from '../arrays.js';

export const MOST_UPDATES = 128;
const NEGLIGIBLE = 1e-14;

/**
 * A basis as L·U, kept up to date by Forrest and Tomlin's method. A basic variable's position is
 * the row that it was pivoted on.
 *
 * An update only appends: a row eta, a spike as the last column of U, and a mark that the old
 * pivot is dead. The dead pivot's entries stay, and the solves never read what they add up to.
 * So updates can be undone by forgetting them.
 */
export class Factors {
  size = 0;
  steps = 0;
  readonly lower = new PackedVectors();
  lowerRows = new Int32Array(0);
  /** By pivot, without the diagonal. The first `size` are the factorisation's, then the spikes. */
  readonly upperColumns = new PackedVectors();
  /** The factorisation's part of U again, by row. */
  readonly upperRows = new PackedVectors();
  pivotRows = new Int32Array(0);
  /** The inverse of each pivot, or 0 if it is dead. */
  inverses = new Float64Array(0);
  /** Each row's live pivot. */
  pivotOf = new Int32Array(0);
  private readonly etas = new PackedVectors();
  private readonly deadPivots = new Int32Array(MOST_UPDATES);
  private readonly deadInverses = new Float64Array(MOST_UPDATES);
  private readonly spikeSides = new Float64Array(MOST_UPDATES);
  private scratch = new Float64Array(0);
  private etaEnd = 0;
  private spikeEnd = 0;

  get updateCount(): number {
    return this.etas.count;
  }

  /** The entries that the updates have added to each solve. */
  get updateEntries(): number {
    const { upperColumns, etas } = this;
    const spikes = upperColumns.entryCount - upperColumns.starts[this.size];
    return etas.entryCount + spikes + 4 * etas.count;
  }

  reset(size: number): void {
    this.size = size;
    this.lowerRows = grown(this.lowerRows, size);
    this.pivotOf = grown(this.pivotOf, size);
    this.scratch = grown(this.scratch, size);
    this.pivotRows = grown(this.pivotRows, size + MOST_UPDATES);
    this.inverses = grown(this.inverses, size + MOST_UPDATES);
    this.lower.count = this.upperColumns.count = this.upperRows.count = this.etas.count = 0;
  }

  /** Solves B·result = side (FTRAN), and leaves `side` zero. `isEntering` prepares an update. */
  solve(side: Float64Array, result: SparseVector, isEntering: boolean): void {
    this.solveLower(side);
    if (isEntering) this.keepSpike(side);
    result.clear();
    const { pivotRows, inverses, size } = this;
    const { starts, indices, values, count: pivotCount } = this.upperColumns;
    const { values: out, indices: places } = result;
    let count = 0;
    let steps = size;
    for (let pivot = pivotCount - 1; pivot >= 0; pivot--) {
      const row = pivotRows[pivot];
      if (side[row] === 0) continue;
      // Whatever lands in a row after its live pivot is cleared at its dead one.
      const value = side[row] * inverses[pivot];
      side[row] = 0;
      if (Math.abs(value) < NEGLIGIBLE) continue;
      out[row] = value;
      places[count++] = row;
      const end = starts[pivot + 1];
      steps += 4 + end - starts[pivot];
      for (let i = starts[pivot]; i < end; i++) side[indices[i]] -= value * values[i];
    }
    result.count = count;
    this.steps += steps;
  }

  /** Solves resultᵀ·B = sideᵀ (BTRAN), and leaves `side` zero. */
  solveTransposed(side: Float64Array, result: SparseVector): void {
    result.clear();
    this.solveUpperTransposed(side, result, 0);
    this.solveLowerTransposed(result);
  }

  /** A row of the inverse. It also prepares an update at that position. */
  inverseRow(position: number, result: SparseVector): void {
    const { etas } = this;
    const pivot = this.pivotOf[position];
    result.clear();
    this.scratch[position] = 1;
    this.solveUpperTransposed(this.scratch, result, pivot);
    let end = etas.entryCount;
    etas.reserve(etas.count + 1, end + result.count);
    const factor = -1 / this.inverses[pivot];
    for (let i = 0; i < result.count; i++) {
      const row = result.indices[i];
      if (row === position) continue;
      etas.indices[end] = row;
      etas.values[end++] = factor * result.values[row];
    }
    this.etaEnd = end;
    this.solveLowerTransposed(result);
  }

  /** Puts the last entering column at the last `inverseRow`'s position, where it is `alpha`. */
  update(position: number, alpha: number): void {
    const { upperColumns, etas, inverses } = this;
    const { indices, values } = upperColumns;
    let end = this.spikeEnd;
    for (let i = upperColumns.entryCount; i < end; i++) {
      if (indices[i] !== position) continue;
      indices[i] = indices[--end];
      values[i] = values[end];
    }
    const dead = this.pivotOf[position];
    const pivot = upperColumns.count;
    this.deadPivots[etas.count] = dead;
    this.deadInverses[etas.count] = inverses[dead];
    inverses[pivot] = inverses[dead] / alpha;
    inverses[dead] = 0;
    this.pivotRows[pivot] = position;
    this.pivotOf[position] = pivot;
    upperColumns.close(end);
    etas.close(this.etaEnd);
  }

  /** Forgets all but the first `count` updates. */
  undoUpdates(count: number): void {
    while (this.etas.count > count) {
      const update = --this.etas.count;
      const revived = this.deadPivots[update];
      this.inverses[revived] = this.deadInverses[update];
      this.pivotOf[this.pivotRows[--this.upperColumns.count]] = revived;
    }
  }

  private solveLower(side: Float64Array): void {
    const { lower, lowerRows, etas, pivotRows, size } = this;
    let { starts, indices, values } = lower;
    let steps = lower.count + etas.entryCount;
    for (let k = 0; k < lower.count; k++) {
      const value = side[lowerRows[k]];
      if (value === 0) continue;
      const end = starts[k + 1];
      steps += end - starts[k];
      for (let i = starts[k]; i < end; i++) side[indices[i]] -= value * values[i];
    }
    ({ starts, indices, values } = etas);
    for (let k = 0, i = 0; k < etas.count; k++) {
      let sum = 0;
      for (const end = starts[k + 1]; i < end; i++) sum += values[i] * side[indices[i]];
      side[pivotRows[size + k]] -= sum;
    }
    this.steps += steps;
  }

  private keepSpike(side: Float64Array): void {
    const { upperColumns, size } = this;
    let end = upperColumns.entryCount;
    upperColumns.reserve(upperColumns.count + 1, end + size);
    const { indices, values } = upperColumns;
    for (let row = 0; row < size; row++) {
      if (Math.abs(side[row]) < NEGLIGIBLE) continue;
      indices[end] = row;
      values[end++] = side[row];
    }
    this.spikeEnd = end;
    this.steps += size;
  }

  private solveUpperTransposed(side: Float64Array, result: SparseVector, first: number): void {
    const { pivotRows, inverses, size, spikeSides, updateCount } = this;
    const { values: out, indices: places } = result;
    for (let k = 0; k < updateCount; k++) spikeSides[k] = side[pivotRows[size + k]];
    let { starts, indices, values } = this.upperRows;
    let count = 0;
    let steps = Math.max(0, size - first);
    for (let pivot = first; pivot < size; pivot++) {
      const row = pivotRows[pivot];
      if (side[row] === 0) continue;
      const value = side[row] * inverses[pivot];
      side[row] = 0;
      if (Math.abs(value) < NEGLIGIBLE) continue;
      out[row] = value;
      places[count++] = row;
      const end = starts[pivot + 1];
      steps += 4 + end - starts[pivot];
      for (let i = starts[pivot]; i < end; i++) side[indices[i]] -= value * values[i];
    }
    ({ starts, indices, values } = this.upperColumns);
    for (let pivot = Math.max(size, first); pivot < size + updateCount; pivot++) {
      if (inverses[pivot] === 0) continue;
      let value = spikeSides[pivot - size];
      const end = starts[pivot + 1];
      steps += 4 + end - starts[pivot];
      for (let i = starts[pivot]; i < end; i++) value -= values[i] * out[indices[i]];
      value *= inverses[pivot];
      const row = pivotRows[pivot];
      side[row] = 0;
      if (Math.abs(value) < NEGLIGIBLE) continue;
      out[row] = value;
      places[count++] = row;
    }
    result.count = count;
    this.steps += steps;
  }

  private solveLowerTransposed(result: SparseVector): void {
    const { lower, lowerRows, etas, pivotRows, size } = this;
    const { values: out, indices: places } = result;
    let { starts, indices, values } = etas;
    let steps = size + 2 * lower.count + lower.entryCount;
    for (let k = etas.count - 1; k >= 0; k--) {
      const value = out[pivotRows[size + k]];
      if (value === 0) continue;
      const end = starts[k + 1];
      steps += end - starts[k];
      for (let i = starts[k]; i < end; i++) out[indices[i]] -= value * values[i];
    }
    ({ starts, indices, values } = lower);
    for (let k = lower.count - 1; k >= 0; k--) {
      let sum = 0;
      const end = starts[k + 1];
      for (let i = starts[k]; i < end; i++) sum += values[i] * out[indices[i]];
      out[lowerRows[k]] -= sum;
    }
    let count = 0;
    for (let row = 0; row < size; row++) {
      if (out[row] === 0) continue;
      if (Math.abs(out[row]) < NEGLIGIBLE) out[row] = 0;
      else places[count++] = row;
    }
    result.count = count;
    this.steps += steps;
  }
}
