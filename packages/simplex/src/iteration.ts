import { isArtificial, widenReach } from './artificial.js';
import { PIVOT_TOLERANCE, PivotRow } from './pivot-row.js';
import { RatioTest } from './ratio-test.js';
import { NONBASIC, type SimplexState } from './state.js';

const LEAST_WEIGHT = 1e-4;
/** How far the pivot from the row and from the column may differ, relative to its size. */
const PIVOT_DISAGREEMENT = 1e-7;

export type Step = 'feasible' | 'infeasible' | 'pivoted' | 'degenerate' | 'retry';

/** One iteration of the dual simplex method, with Forrest and Goldfarb's dual steepest edge. */
export class Iteration {
  /** After `infeasible`: the sign that turns `state.inverseRow` into a Farkas ray. */
  raySign = 0;
  private readonly row: PivotRow;
  private readonly ratioTest: RatioTest;

  constructor(private readonly state: SimplexState) {
    this.row = new PivotRow(state);
    this.ratioTest = new RatioTest(state, this.row);
  }

  run(): Step {
    const { state, row } = this;
    const { factors, values, column } = state;
    const position = this.chooseLeaving();
    if (position < 0) return 'feasible';
    const leaving = state.basics[position];
    const isBelow = values[leaving] < state.lower[leaving];
    const side = isBelow ? state.lower[leaving] : state.upper[leaving];
    row.compute();
    const entry = this.ratioTest.choose(values[leaving] - side);
    if (entry < 0) return this.refute(isBelow ? -1 : 1);
    const entering = row.variables[entry];
    state.addColumn(entering, 1, state.scratch);
    factors.solve(state.scratch, column, true);
    const alpha = column.values[position];
    if (!(Math.abs(alpha - row.alphas[entry]) <= PIVOT_DISAGREEMENT * Math.abs(alpha))) {
      state.isStale = true;
      if (factors.updateCount > 0 || !(alpha * row.alphas[entry] > 0)) return 'retry';
    }
    this.flip();
    if (state.moves[entering] * state.reduced[entering] < 0) state.shiftCost(entering);
    const cost = state.reduced[entering];
    const step = (values[leaving] - side) / alpha;
    state.objective += cost * step;
    state.moveBasics(column, step);
    values[entering] += step;
    values[leaving] = side;
    this.updateDuals(cost / row.alphas[entry], entering, leaving);
    this.updateWeights(position, entering);
    factors.update(position, alpha);
    state.basics[position] = entering;
    state.positions[entering] = position;
    state.positions[leaving] = NONBASIC;
    state.moves[entering] = 0;
    if (state.lower[leaving] < state.upper[leaving]) state.moves[leaving] = isBelow ? 1 : -1;
    state.measure(position);
    state.steps += 150;
    return Math.abs(cost) <= state.dualTolerance ? 'degenerate' : 'pivoted';
  }

  /** Also computes that row of the inverse, and chooses again if its weight was far too low. */
  private chooseLeaving(): number {
    const { state } = this;
    const { infeasibilities, weights, basics, inverseRow } = state;
    const rowCount = state.rows.count;
    for (;;) {
      let chosen = -1;
      let best = 0;
      for (let position = 0; position < rowCount; position++) {
        const infeasibility = infeasibilities[position];
        if (infeasibility === 0 || infeasibility <= best * weights[basics[position]]) continue;
        best = infeasibility / weights[basics[position]];
        chosen = position;
      }
      state.steps += rowCount;
      if (chosen < 0) return chosen;
      state.factors.inverseRow(chosen, inverseRow);
      let weight = 0;
      for (let i = 0; i < inverseRow.count; i++) {
        const value = inverseRow.values[inverseRow.indices[i]];
        weight += value * value;
      }
      const guess = weights[basics[chosen]];
      weights[basics[chosen]] = Math.max(LEAST_WEIGHT, weight);
      if (!(weight > 4 * guess)) return chosen;
    }
  }

  /** No variable can mend the leaving row, unless one is held back by an artificial side. */
  private refute(sign: number): Step {
    const { state } = this;
    const { variables, alphas, count } = this.row;
    this.raySign = sign;
    for (let entry = 0; entry < count; entry++) {
      if (Math.abs(alphas[entry]) < PIVOT_TOLERANCE) continue;
      if (!isArtificial(state, variables[entry])) continue;
      widenReach(state);
      return 'retry';
    }
    return 'infeasible';
  }

  private flip(): void {
    const { state } = this;
    const { passed, flipCount } = this.ratioTest;
    for (let i = 0; i < flipCount; i++) {
      const variable = this.row.variables[passed[i]];
      const move = state.moves[variable];
      state.move(variable, move > 0 ? state.upper[variable] : state.lower[variable]);
      state.moves[variable] = -move;
    }
    if (state.hasPending) state.applyPending();
  }

  private updateDuals(step: number, entering: number, leaving: number): void {
    const { reduced, duals, inverseRow } = this.state;
    const { variables, alphas, count } = this.row;
    if (step !== 0) {
      for (let entry = 0; entry < count; entry++) reduced[variables[entry]] -= step * alphas[entry];
      for (let i = 0; i < inverseRow.count; i++) {
        const row = inverseRow.indices[i];
        duals[row] += step * inverseRow.values[row];
      }
      this.state.steps += count + inverseRow.count;
    }
    reduced[entering] = 0;
    reduced[leaving] = -step;
  }

  private updateWeights(position: number, entering: number): void {
    const { state } = this;
    const { inverseRow, column, scratch, spare, weights, basics } = state;
    for (let i = 0; i < inverseRow.count; i++) {
      scratch[inverseRow.indices[i]] = inverseRow.values[inverseRow.indices[i]];
    }
    state.factors.solve(scratch, spare, false);
    const inverse = 1 / column.values[position];
    const weight = weights[basics[position]];
    for (let i = 0; i < column.count; i++) {
      const other = column.indices[i];
      const ratio = column.values[other] * inverse;
      const updated = weights[basics[other]] + ratio * (ratio * weight - 2 * spare.values[other]);
      weights[basics[other]] = Math.max(updated, LEAST_WEIGHT);
    }
    weights[entering] = Math.max(LEAST_WEIGHT, weight * inverse * inverse);
    state.steps += 3 * column.count + inverseRow.count;
  }
}
