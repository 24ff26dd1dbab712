import {
  type LinearProgram,
  type LinearRows,
  type LpSolution,
  type Random,
  RowList,
} from '@pincer/core';

export interface DenseRow {
  readonly values: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/** A linear program in a form that is easy to write, change and check. */
export interface DenseProgram {
  costs: number[];
  lower: number[];
  upper: number[];
  rows: DenseRow[];
}

const TOLERANCE = 1e-5;

export function sparseRows(rows: readonly DenseRow[]): LinearRows {
  const list = new RowList();
  for (const { values, lower, upper } of rows) {
    for (const [column, value] of values.entries()) if (value !== 0) list.addTerm(column, value);
    list.endRow(lower, upper);
  }
  return list.finish();
}

export function sparseProgram({ costs, lower, upper, rows }: DenseProgram): LinearProgram {
  return {
    costs: Float64Array.from(costs),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    rows: sparseRows(rows),
  };
}

function dot(left: readonly number[], right: ArrayLike<number>): number {
  return left.reduce((sum, value, i) => sum + value * right[i], 0);
}

export function drawCoefficient(random: Random): number {
  return random.below(3) === 0 ? 0 : random.below(11) - 5;
}

/** Two sides with `value` between them. Each is often tight, and may be infinite if `open`. */
export function sidesAround(
  value: number,
  random: Random,
  open: boolean,
): { lower: number; upper: number } {
  const room = (): number => (open && random.below(3) === 0 ? Infinity : random.below(4));
  return { lower: value - room(), upper: value + room() };
}

export function rowThrough(point: readonly number[], random: Random): DenseRow {
  const values = point.map(() => drawCoefficient(random));
  return { values, ...sidesAround(dot(values, point), random, true) };
}

/** A program that `point` satisfies. Its columns are bounded, so it has an optimum. */
export function programThrough(point: readonly number[], random: Random): DenseProgram {
  const sides = point.map((value) => sidesAround(value, random, false));
  return {
    costs: point.map(() => drawCoefficient(random)),
    lower: sides.map(({ lower }) => lower),
    upper: sides.map(({ upper }) => upper),
    rows: Array.from({ length: random.below(12) }, () => rowThrough(point, random)),
  };
}

/** The least of rate·t for t between the sides. */
function leastOver(rate: number, lower: number, upper: number): number {
  const side = rate > 0 ? lower : upper;
  return !Number.isFinite(side) && Math.abs(rate) < TOLERANCE ? 0 : rate * side;
}

/**
 * What is wrong with a solution, if anything. Any duals give a lower bound on the optimum, so
 * feasible values that meet it prove both optimal, with no need for a second solver.
 */
export function flawOf(program: DenseProgram, solution: LpSolution): string | undefined {
  if (solution.status !== 'optimal') return `the status is ${solution.status}, not optimal`;
  const { costs, lower, upper, rows } = program;
  const { values, duals, objective } = solution;
  if (values.length !== costs.length) return 'it does not give one value for each column';
  if (duals.length !== rows.length) return 'it does not give one dual for each row';
  const within = (value: number, least: number, most: number): boolean =>
    value >= least - TOLERANCE && value <= most + TOLERANCE;
  const matches = (value: number): boolean =>
    Math.abs(value - objective) <= TOLERANCE * (1 + Math.abs(objective));
  if (!values.every((value, i) => within(value, lower[i], upper[i]))) return 'a bound is broken';
  if (!rows.every((row) => within(dot(row.values, values), row.lower, row.upper))) {
    return 'a row is broken';
  }
  if (!matches(dot(costs, values))) return 'the objective is not the cost of the values';
  let bound = rows.reduce((sum, row, i) => sum + leastOver(duals[i], row.lower, row.upper), 0);
  costs.forEach((cost, column) => {
    const reduced = rows.reduce((rest, row, i) => rest - duals[i] * row.values[column], cost);
    bound += leastOver(reduced, lower[column], upper[column]);
  });
  return matches(bound) ? undefined : `the duals prove ${bound}, but the objective is ${objective}`;
}
