import { grown, PackedVectors } from '../arrays.js';
import type { Factors } from './factors.js';
import { NONE } from './lines.js';
import { Markowitz } from './markowitz.js';

/**
 * Computes the factors of a basis, in slices. Basic slacks are pivoted at once, which leaves the
 * kernel: the basic columns on the other rows. If it is singular, slacks replace some columns.
 */
export class Factorization {
  private readonly kernel = new Markowitz();
  /** The kernel's pivot rows, whose entries are named by kernel column. */
  private readonly kernelRows = new PackedVectors();
  /** For each kernel column, its variable and its pivot. */
  private variables = new Int32Array(0);
  private pivots = new Int32Array(0);
  private cursors = new Int32Array(0);
  private size = 0;
  private slackCount = 0;
  private pivotCount = 0;

  constructor(
    private readonly factors: Factors,
    private readonly matrix: PackedVectors,
  ) {}

  /** `basics` holds a variable for each row. Row r's slack is variable `matrix.count + r`. */
  begin(basics: Int32Array, rowCount: number): void {
    const { factors, matrix, kernel } = this;
    factors.reset(rowCount);
    this.variables = grown(this.variables, rowCount);
    this.pivots = grown(this.pivots, rowCount);
    this.cursors = grown(this.cursors, rowCount);
    const { variables, cursors: lengths } = this;
    const { pivotOf } = factors;
    this.size = this.pivotCount = this.kernelRows.count = 0;
    for (let row = 0; row < rowCount; row++) {
      pivotOf[row] = NONE;
      lengths[row] = 0;
    }
    for (let i = 0; i < rowCount; i++) {
      if (basics[i] < matrix.count) variables[this.size++] = basics[i];
      else this.addPivot(basics[i] - matrix.count, 1);
    }
    this.slackCount = this.pivotCount;
    kernel.reset(rowCount, this.size);
    const { rows, columns } = kernel;
    const { starts, indices, values } = matrix;
    for (let column = 0; column < this.size; column++) {
      const start = starts[variables[column]];
      const end = starts[variables[column] + 1];
      this.pivots[column] = NONE;
      columns.allocate(column, end - start);
      for (let i = start; i < end; i++) {
        if (pivotOf[indices[i]] !== NONE) continue;
        columns.push(column, indices[i], values[i]);
        lengths[indices[i]]++;
      }
      columns.link(column);
      factors.steps += 10 * (2 + end - start);
    }
    for (let row = 0; row < rowCount; row++) {
      if (pivotOf[row] === NONE) rows.allocate(row, lengths[row]);
    }
    for (let column = 0; column < this.size; column++) {
      const start = columns.starts[column];
      const end = start + columns.lengths[column];
      for (let i = start; i < end; i++) rows.push(columns.indices[i], column, 0);
    }
    for (let row = 0; row < rowCount; row++) if (pivotOf[row] === NONE) rows.link(row);
    factors.steps += 200 + 12 * rowCount;
  }

  /** Goes on for about this many steps. Once done, it orders `basics` by position and says so. */
  advance(basics: Int32Array, steps: number): boolean {
    const { factors, kernel } = this;
    kernel.steps = 0;
    while (kernel.steps <= steps && this.pivotCount < factors.size && kernel.choosePivot()) {
      this.pivots[kernel.column] = this.pivotCount;
      factors.lowerRows[factors.lower.count] = kernel.row;
      this.addPivot(kernel.row, kernel.eliminate(factors.lower, this.kernelRows));
    }
    factors.steps += kernel.steps;
    if (kernel.steps > steps && this.pivotCount < factors.size) return false;
    for (let row = 0; row < factors.size; row++) {
      if (factors.pivotOf[row] === NONE) this.addPivot(row, 1);
      basics[row] = this.matrix.count + row;
    }
    for (let column = 0; column < this.size; column++) {
      const pivot = this.pivots[column];
      if (pivot !== NONE) basics[factors.pivotRows[pivot]] = this.variables[column];
    }
    this.buildUpperRows();
    this.buildUpperColumns();
    return true;
  }

  private addPivot(row: number, value: number): void {
    const { factors } = this;
    factors.pivotOf[row] = this.pivotCount;
    factors.pivotRows[this.pivotCount] = row;
    factors.inverses[this.pivotCount++] = 1 / value;
  }

  private buildUpperRows(): void {
    const { factors, matrix, kernelRows, cursors, slackCount, pivots, variables } = this;
    const { upperRows, pivotOf, pivotRows, size } = factors;
    for (let pivot = 0; pivot < slackCount; pivot++) cursors[pivot] = 0;
    let entries = kernelRows.entryCount;
    for (let column = 0; column < this.size; column++) {
      if (pivots[column] === NONE) continue;
      const end = matrix.starts[variables[column] + 1];
      for (let i = matrix.starts[variables[column]]; i < end; i++) {
        cursors[pivotOf[matrix.indices[i]]]++;
        entries++;
      }
    }
    upperRows.reserve(size, entries);
    const { starts, indices, values } = upperRows;
    for (let pivot = 0; pivot < slackCount; pivot++) {
      upperRows.close(starts[pivot] + cursors[pivot]);
      cursors[pivot] = starts[pivot];
    }
    for (let column = 0; column < this.size; column++) {
      if (pivots[column] === NONE) continue;
      const end = matrix.starts[variables[column] + 1];
      for (let i = matrix.starts[variables[column]]; i < end; i++) {
        const pivot = pivotOf[matrix.indices[i]];
        if (pivot >= slackCount) continue;
        indices[cursors[pivot]] = pivotRows[pivots[column]];
        values[cursors[pivot]++] = matrix.values[i];
      }
    }
    let at = upperRows.entryCount;
    for (let k = 0; k < kernelRows.count; k++) {
      for (let i = kernelRows.starts[k]; i < kernelRows.starts[k + 1]; i++) {
        const pivot = pivots[kernelRows.indices[i]];
        if (pivot === NONE) continue;
        indices[at] = pivotRows[pivot];
        values[at++] = kernelRows.values[i];
      }
      upperRows.close(at);
    }
    while (upperRows.count < size) upperRows.close(at);
  }

  private buildUpperColumns(): void {
    const { cursors } = this;
    const { upperRows, upperColumns, pivotOf, pivotRows, size } = this.factors;
    const entries = upperRows.entryCount;
    upperColumns.reserve(size, entries);
    const { starts, indices, values } = upperColumns;
    for (let row = 0; row < size; row++) cursors[row] = 0;
    for (let i = 0; i < entries; i++) cursors[upperRows.indices[i]]++;
    for (let pivot = 0; pivot < size; pivot++) {
      upperColumns.close(starts[pivot] + cursors[pivotRows[pivot]]);
    }
    for (let row = 0; row < size; row++) cursors[row] = starts[pivotOf[row]];
    for (let pivot = 0, i = 0; pivot < size; pivot++) {
      for (const end = upperRows.starts[pivot + 1]; i < end; i++) {
        const at = cursors[upperRows.indices[i]]++;
        indices[at] = pivotRows[pivot];
        values[at] = upperRows.values[i];
      }
    }
    this.factors.steps += 4 * entries;
  }
}
