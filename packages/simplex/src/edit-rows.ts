import { NONBASIC, nearestPowerOfTwo, type SimplexState } from './state.js';

/** No scaled entry is much larger than this. */
const LARGEST_ENTRY = 256;

/** Gives the newest row its scale and a basic slack, which keeps the basis dual feasible. */
export function admitRow(state: SimplexState): void {
  const { rows } = state;
  const row = rows.count - 1;
  state.reserveRows(rows.count);
  let largest = 0;
  let smallest = Infinity;
  for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
    largest = Math.max(largest, Math.abs(rows.values[i]));
    smallest = Math.min(smallest, Math.abs(rows.values[i]));
  }
  const typical = Math.max(Math.sqrt(largest * smallest), largest / LARGEST_ENTRY);
  const scale = largest === 0 ? 1 : nearestPowerOfTwo(1 / typical);
  const slack = state.columnCount + row;
  state.rowScales[row] = scale;
  state.lower[slack] = -scale * rows.upper[row];
  state.upper[slack] = -scale * rows.lower[row];
  state.costs[slack] = state.reduced[slack] = state.moves[slack] = state.duals[row] = 0;
  state.weights[slack] = 1;
  state.positions[slack] = row;
  state.basics[row] = slack;
  state.isMatrixStale = state.isStale = true;
  state.steps += 40 + 4 * (rows.starts[row + 1] - rows.starts[row]);
}

export function dropRows(state: SimplexState, isRemoved: Uint8Array): void {
  const { rows, columnCount, positions } = state;
  const byVariable = [state.lower, state.upper, state.costs, state.values, state.weights];
  let kept = 0;
  for (let row = 0; row < rows.count; row++) {
    if (isRemoved[row]) continue;
    for (const items of byVariable) items[columnCount + kept] = items[columnCount + row];
    positions[columnCount + kept] = positions[columnCount + row];
    state.duals[kept] = state.duals[row];
    state.rowScales[kept++] = state.rowScales[row];
  }
  state.steps += 20 * rows.count + rows.entryCount;
  rows.remove(isRemoved);
  listBasics(state);
  state.isMatrixStale = true;
}

/** Lists the variables marked as basic, and makes their number that of the rows. */
export function listBasics(state: SimplexState): void {
  const { positions, basics, rows } = state;
  let count = 0;
  for (let variable = state.variableCount - 1; variable >= 0; variable--) {
    if (positions[variable] === NONBASIC) continue;
    positions[variable] = count < rows.count ? count : NONBASIC;
    if (count < rows.count) basics[count++] = variable;
  }
  for (let slack = state.columnCount; count < rows.count; slack++) {
    if (positions[slack] !== NONBASIC) continue;
    positions[slack] = count;
    basics[count++] = slack;
  }
  state.steps += state.variableCount;
  state.isStale = true;
}

/** Copies the scaled rows into the matrix by columns. */
export function transpose(state: SimplexState): void {
  const { rows, matrix, columnCount, rowScales } = state;
  const entries = rows.entryCount;
  matrix.reserve(columnCount, entries);
  const { starts, indices, values } = matrix;
  const { columns, values: given } = rows;
  starts.fill(0);
  for (let i = 0; i < entries; i++) starts[columns[i]]++;
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  for (let row = rows.count - 1, i = entries - 1; row >= 0; row--) {
    for (const start = rows.starts[row]; i >= start; i--) {
      const at = --starts[columns[i]];
      indices[at] = row;
      values[at] = rowScales[row] * given[i];
    }
  }
  state.freeEntries = 0;
  for (let i = 0; i < state.freeCount; i++) {
    state.freeEntries += starts[state.free[i] + 1] - starts[state.free[i]];
  }
  state.isMatrixStale = false;
  state.steps += 4 * entries + 3 * columnCount;
}
