import { NONBASIC, type SimplexState } from './state.js';

/** Computes duals, reduced costs and values from fresh factors, which sheds the drift of updates. */
export function recompute(state: SimplexState): void {
  const { factors, scratch, spare, basics, positions, values, reduced, costs } = state;
  const { variableCount, pending } = state;
  const rowCount = state.rows.count;
  positions.fill(NONBASIC);
  for (let position = 0; position < rowCount; position++) {
    positions[basics[position]] = position;
    scratch[position] = costs[basics[position]];
    pending[position] = 0;
  }
  factors.solveTransposed(scratch, spare);
  for (let row = 0; row < rowCount; row++) state.duals[row] = spare.values[row];
  state.hasArtificial = false;
  for (let variable = 0; variable < variableCount; variable++) {
    if (positions[variable] !== NONBASIC) {
      values[variable] = reduced[variable] = state.moves[variable] = 0;
      continue;
    }
    const isFixed = state.lower[variable] === state.upper[variable];
    if (!isFixed) reduced[variable] = state.reducedCostOf(variable);
    values[variable] = state.chooseSide(variable);
    if (values[variable] !== 0) state.addColumn(variable, values[variable], pending);
  }
  state.applyPending();
  for (let position = 0; position < rowCount; position++) state.measure(position);
  let objective = 0;
  for (let variable = 0; variable < variableCount; variable++) {
    objective += costs[variable] * values[variable];
  }
  state.objective = objective;
  state.steps += 6 * variableCount + 6 * rowCount;
}
