import { grown } from './arrays.js';
import type { SimplexState } from './state.js';

/** A smaller entry is never a pivot. */
export const PIVOT_TOLERANCE = 1e-9;
const NEGLIGIBLE = 1e-13;
/** Stands for a sum that has cancelled, so that its column is not listed twice. */
const CANCELLED = 1e-100;

/** The tableau row that belongs to `state.inverseRow`, on the variables that can move. */
export class PivotRow {
  variables = new Int32Array(0);
  alphas = new Float64Array(0);
  count = 0;
  private readonly sums: Float64Array;

  constructor(private readonly state: SimplexState) {
    this.sums = new Float64Array(state.columnCount);
  }

  /** Prices by rows or by free columns, whichever has fewer entries to visit. */
  compute(): void {
    const { state } = this;
    const { inverseRow, moves, columnCount } = state;
    if (this.variables.length < state.variableCount) {
      this.variables = grown(this.variables, state.variableCount);
      this.alphas = grown(this.alphas, state.variableCount);
    }
    const { starts } = state.rows;
    let rowEntries = 0;
    for (let i = 0; i < inverseRow.count; i++) {
      rowEntries += starts[inverseRow.indices[i] + 1] - starts[inverseRow.indices[i]];
    }
    const byRows = 2 * rowEntries;
    const byColumns = state.freeEntries + 4 * state.freeCount;
    let count = byRows < byColumns ? this.priceByRows() : this.priceByColumns();
    for (let i = 0; i < inverseRow.count; i++) {
      const row = inverseRow.indices[i];
      if (moves[columnCount + row] === 0) continue;
      this.variables[count] = columnCount + row;
      this.alphas[count++] = inverseRow.values[row];
    }
    this.count = count;
    state.steps += Math.min(byRows, byColumns) + 6 * inverseRow.count;
  }

  private priceByRows(): number {
    const { state, sums, variables, alphas } = this;
    const { inverseRow, moves, rowScales } = state;
    const { starts, columns, values } = state.rows;
    let touched = 0;
    for (let k = 0; k < inverseRow.count; k++) {
      const row = inverseRow.indices[k];
      const factor = inverseRow.values[row] * rowScales[row];
      for (let i = starts[row], end = starts[row + 1]; i < end; i++) {
        const column = columns[i];
        if (moves[column] === 0) continue;
        const before = sums[column];
        if (before === 0) variables[touched++] = column;
        const sum = before + factor * values[i];
        sums[column] = sum === 0 ? CANCELLED : sum;
      }
    }
    let count = 0;
    for (let i = 0; i < touched; i++) {
      const column = variables[i];
      const alpha = sums[column];
      sums[column] = 0;
      if (Math.abs(alpha) < NEGLIGIBLE) continue;
      variables[count] = column;
      alphas[count++] = alpha;
    }
    return count;
  }

  private priceByColumns(): number {
    const { state, variables, alphas } = this;
    const { free, freeCount, moves } = state;
    const { starts, indices, values } = state.matrix;
    const multipliers = state.inverseRow.values;
    let count = 0;
    for (let k = 0; k < freeCount; k++) {
      const column = free[k];
      if (moves[column] === 0) continue;
      let alpha = 0;
      for (let i = starts[column], end = starts[column + 1]; i < end; i++) {
        alpha += multipliers[indices[i]] * values[i];
      }
      if (Math.abs(alpha) < NEGLIGIBLE) continue;
      variables[count] = column;
      alphas[count++] = alpha;
    }
    return count;
  }
}
