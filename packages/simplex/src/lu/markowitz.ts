import { grown, type PackedVectors } from '../arrays.js';
import { Lines, NONE } from './lines.js';

/** A pivot must be this part of its column's largest entry. */
const THRESHOLD = 0.1;
const SINGULAR = 1e-11;
const LINES_SEARCHED = 4;

/**
 * Gaussian elimination of a sparse square matrix, one pivot at a time, by Markowitz's rule with
 * threshold pivoting (Suhl and Suhl, "Computing Sparse LU Factorizations for Large-Scale Linear
 * Programming Bases"). Values are held by column; the rows hold only their patterns.
 */
export class Markowitz {
  readonly rows = new Lines();
  readonly columns = new Lines();
  /** The pivot that `choosePivot` found. */
  row = NONE;
  column = NONE;
  steps = 0;
  private size = 0;
  private multipliers = new Float64Array(0);
  /** Marks the pivot column's rows: 1 at rest, and 2 once seen in the column being updated. */
  private marks = new Uint8Array(0);

  reset(rowCount: number, size: number): void {
    this.size = size;
    this.rows.reset(rowCount, size);
    this.columns.reset(size, size);
    this.multipliers = grown(this.multipliers, rowCount);
    this.marks = grown(this.marks, rowCount);
  }

  /** Returns false when what is left is empty or singular. */
  choosePivot(): boolean {
    const { rows, columns } = this;
    let best = Infinity;
    let searched = 0;
    for (let length = 1; length <= this.size; length++) {
      for (let column = columns.first[length]; column !== NONE; column = columns.next[column]) {
        const least = Math.max(SINGULAR, THRESHOLD * columns.largest(column));
        const start = columns.starts[column];
        this.steps += 2 * length;
        for (let i = start; i < start + length; i++) {
          const fill = (length - 1) * (rows.lengths[columns.indices[i]] - 1);
          if (fill >= best || Math.abs(columns.values[i]) < least) continue;
          best = fill;
          this.row = columns.indices[i];
          this.column = column;
        }
        if (best <= (length - 1) ** 2) return true;
        if (++searched >= LINES_SEARCHED && best < Infinity) return true;
      }
      for (let row = rows.first[length]; row !== NONE; row = rows.next[row]) {
        const start = rows.starts[row];
        for (let i = start; i < start + length; i++) {
          const column = rows.indices[i];
          const fill = (length - 1) * (columns.lengths[column] - 1);
          if (fill >= best) continue;
          this.steps += 2 * columns.lengths[column];
          const size = Math.abs(columns.values[columns.find(column, row)]);
          if (size < SINGULAR || size < THRESHOLD * columns.largest(column)) continue;
          best = fill;
          this.row = row;
          this.column = column;
        }
        if (best <= length * (length - 1)) return true;
        if (++searched >= LINES_SEARCHED && best < Infinity) return true;
      }
    }
    return best < Infinity;
  }

  /** Appends the pivot's multipliers to `lower` and its row to `upper`, and returns its value. */
  eliminate(lower: PackedVectors, upper: PackedVectors): number {
    const { rows, columns, row, column, multipliers, marks } = this;
    rows.unlink(row);
    columns.unlink(column);
    const pivot = columns.take(column, row);
    rows.take(row, column);
    const from = lower.entryCount;
    const to = from + columns.lengths[column];
    lower.reserve(lower.count + 1, to);
    for (let at = from, i = columns.starts[column]; at < to; at++, i++) {
      const other = columns.indices[i];
      multipliers[other] = columns.values[i] / pivot;
      marks[other] = 1;
      lower.indices[at] = other;
      lower.values[at] = multipliers[other];
      rows.unlink(other);
      rows.take(other, column);
    }
    if (to > from) lower.close(to);
    let end = upper.entryCount;
    upper.reserve(upper.count + 1, end + rows.lengths[row]);
    for (let i = 0; i < rows.lengths[row]; i++) {
      const other = rows.indices[rows.starts[row] + i];
      columns.unlink(other);
      const value = columns.take(other, row);
      upper.indices[end] = other;
      upper.values[end++] = value;
      if (to > from) this.updateColumn(other, value, lower.indices, from, to);
      columns.link(other);
    }
    upper.close(end);
    for (let at = from; at < to; at++) {
      marks[lower.indices[at]] = 0;
      rows.link(lower.indices[at]);
    }
    this.steps += 12 * (2 + to - from + rows.lengths[row]);
    return pivot;
  }

  private updateColumn(
    column: number,
    factor: number,
    pivotRows: Int32Array,
    from: number,
    to: number,
  ): void {
    const { rows, columns, multipliers, marks } = this;
    const { indices, values } = columns;
    const start = columns.starts[column];
    const end = start + columns.lengths[column];
    for (let i = start; i < end; i++) {
      const row = indices[i];
      if (marks[row] === 0) continue;
      values[i] -= factor * multipliers[row];
      marks[row] = 2;
    }
    for (let at = from; at < to; at++) {
      const row = pivotRows[at];
      if (marks[row] === 1) {
        columns.push(column, row, -factor * multipliers[row]);
        rows.push(row, column, 0);
      }
      marks[row] = 1;
    }
    this.steps += 2 * (end - start + to - from);
  }
}
