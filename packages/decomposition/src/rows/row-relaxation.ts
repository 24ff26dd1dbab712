import type { ConcaveOracle, Cut, IntegerProgram, Task } from '@pincer/core';
import { SafeBound } from '@pincer/simplex';

/** How much of the newest subproblem solution goes into the running average. */
const AVERAGING_WEIGHT = 0.05;

/** Rows that say "one of these Booleans" or "at most one", no two of which share a column. */
function disjointChoices({ rows, upper }: IntegerProgram): Uint8Array {
  const isTaken = new Uint8Array(upper.length);
  return Uint8Array.from(rows.upper, (most, row) => {
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const fits = (column: number, i: number): boolean =>
      upper[column] === 1 && !isTaken[column] && rows.values[rows.starts[row] + i] === 1;
    if (most !== 1 || !columns.every(fits)) return 0;
    for (const column of columns) isTaken[column] = 1;
    return 1;
  });
}

/**
 * The Lagrangian dual of the linking rows (Fisher, "The Lagrangian Relaxation Method for Solving
 * Integer Programming Problems"). Disjoint choices stay in the subproblem, which then takes the
 * cheapest option of each, and the cheaper end of every other column. All other rows are priced.
 */
export class RowRelaxation implements ConcaveOracle {
  readonly dimension: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The best safe bound on costs·x so far. */
  bound = -Infinity;
  /** The subproblem's last solution, and the running average of them all. */
  readonly solution: Float64Array;
  readonly average: Float64Array;
  private calls = 0;
  private readonly linking: number[] = [];
  private readonly choices: number[] = [];
  /** A coordinate times this is its row's price, so that all coordinates are of one size. */
  private readonly scales: Float64Array;
  private readonly prices: Float64Array;
  private readonly reducedCosts: Float64Array;
  private readonly safe: SafeBound;

  /** `onSolved` hears of each subproblem's solution, and gives the value that is enough. */
  constructor(
    private readonly program: IntegerProgram,
    private readonly goal: { readonly ceiling: number; onSolved(): void },
  ) {
    const { rows, costs } = program;
    for (const [row, isChoice] of disjointChoices(program).entries()) {
      (isChoice ? this.choices : this.linking).push(row);
    }
    this.dimension = this.linking.length;
    this.lower = Float64Array.from(this.linking, (row) =>
      rows.upper[row] < Infinity ? -Infinity : 0,
    );
    this.upper = Float64Array.from(this.linking, (row) =>
      rows.lower[row] > -Infinity ? Infinity : 0,
    );
    const meanCost = costs.reduce((sum, cost) => sum + Math.abs(cost), 0) / costs.length || 1;
    this.scales = Float64Array.from(this.linking, (row) => {
      const values = rows.values.subarray(rows.starts[row], rows.starts[row + 1]);
      return meanCost / Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) || 1);
    });
    this.prices = new Float64Array(rows.lower.length);
    this.reducedCosts = new Float64Array(costs.length);
    this.solution = new Float64Array(costs.length);
    this.average = new Float64Array(costs.length);
    this.safe = new SafeBound(costs.length);
  }

  get ceiling(): number {
    return this.goal.ceiling;
  }

  *evaluate(point: Float64Array): Task<Cut[]> {
    const { program, prices, solution, average } = this;
    const { rows, costs } = program;
    this.priceRows(point);
    this.solveSubproblem();
    const bound = this.safe.compute(costs, program.lower, program.upper, rows, prices);
    this.bound = Math.max(this.bound, bound);
    const weight = Math.max(AVERAGING_WEIGHT, 1 / ++this.calls);
    let value = 0;
    for (let column = 0; column < costs.length; column++) {
      value += costs[column] * solution[column];
      average[column] += weight * (solution[column] - average[column]);
    }
    const slope = point.map((coordinate, index) => {
      const row = this.linking[index];
      let activity = 0;
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        activity += rows.values[i] * solution[rows.columns[i]];
      }
      // A price charges the side that its sign names. At 0, the nearer side gives the slope.
      const isLower = coordinate > 0 || (coordinate === 0 && activity < rows.lower[row]);
      const side = isLower || rows.upper[row] === Infinity ? rows.lower[row] : rows.upper[row];
      value += prices[row] * (side - activity);
      return this.scales[index] * (side - activity);
    });
    this.goal.onSolved();
    yield 4 * (rows.columns.length + costs.length);
    return [{ value, slope }];
  }

  private priceRows(point: Float64Array): void {
    const { prices, reducedCosts } = this;
    const { rows, costs } = this.program;
    reducedCosts.set(costs);
    for (const [index, row] of this.linking.entries()) {
      prices[row] = this.scales[index] * point[index];
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        reducedCosts[rows.columns[i]] -= prices[row] * rows.values[i];
      }
    }
  }

  /** A choice's price is its cheapest option's reduced cost, at which the safe bound is tight. */
  private solveSubproblem(): void {
    const { prices, reducedCosts, solution } = this;
    const { rows, upper } = this.program;
    for (let column = 0; column < upper.length; column++) {
      solution[column] = reducedCosts[column] < 0 ? upper[column] : 0;
    }
    for (const row of this.choices) {
      let chosen = -1;
      prices[row] = rows.lower[row] === 1 ? Infinity : 0;
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        const column = rows.columns[i];
        solution[column] = 0;
        if (reducedCosts[column] >= prices[row]) continue;
        prices[row] = reducedCosts[column];
        chosen = column;
      }
      if (chosen >= 0) solution[chosen] = 1;
    }
  }
}
