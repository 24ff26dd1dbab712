import {
  type Assignment,
  type Context,
  exactWeight,
  type Formula,
  gcd,
  isNegated,
  isSatisfied,
  type LinearProgram,
  linearCostOf,
  Meter,
  prepareIntegerProgram,
  rangesOf,
  readColumns,
  type Task,
  variableOf,
  writeColumns,
} from '@pincer/core';
import { LpRows } from '@pincer/simplex';
import { coverByCliques } from './cliques.js';

/** Below this sum of weights, HiGHS's tolerances are too small to hide a whole unit of cost. */
const TRUSTED_WEIGHT = 10n ** 9n;
/** Below this sum of weights, doubles hold every objective exactly. */
const EXACT_WEIGHT = 2n ** 52n;
/** Costs are scaled down to about this, which suits HiGHS's absolute tolerances. */
const LARGEST_COST = 2 ** 30;
/** Copying a row costs about as much as visiting this many literals. */
const ROW_WORK = 20;

/** The formula's integer program as HiGHS gets it: with cliques, and with its costs scaled. */
export interface MipModel extends LinearProgram {
  /** The formula's cost is `base` + `unit` × `scale` × the objective: exactly so when `isExact`. */
  readonly base: bigint;
  readonly unit: bigint;
  /** A power of two. */
  readonly scale: number;
  readonly isExact: boolean;
  /** Its numbers are so tame that a bound from HiGHS's own search counts. */
  readonly isTrusted: boolean;
}

function commonDivisor(formula: Formula): bigint {
  let divisor = 0n;
  for (let clause = formula.hardCount; clause < formula.clauseCount && divisor !== 1n; clause++) {
    divisor = gcd(divisor, exactWeight(formula, clause));
  }
  return divisor || 1n;
}

export function* mipModelOf(formula: Formula): Task<MipModel> {
  const { variableCount, hardCount, softWeight } = formula;
  const program = yield* prepareIntegerProgram(formula);
  const rows = new LpRows();
  const isCovered = yield* coverByCliques(formula, (clique) => {
    const signs = clique.map((literal) => (isNegated(literal) ? -1 : 1));
    const least = signs.filter((sign) => sign > 0).length - 1;
    rows.add(clique.map(variableOf), signs, 0, clique.length, least, Infinity);
  });
  const { exactCosts, longerClauses } = linearCostOf(formula);
  const firstClause = program.rows.lower.length - longerClauses.length - hardCount;
  const meter = new Meter();
  for (let row = 0; row < program.rows.lower.length; row++) {
    if (!isCovered[row - firstClause]) rows.addFrom(program.rows, row);
    const length = program.rows.starts[row + 1] - program.rows.starts[row];
    if (meter.add(ROW_WORK + length)) yield meter.take();
  }
  const unit = commonDivisor(formula);
  const wholeCosts = program.costs.map((cost, column) => {
    if (!exactCosts) return cost / Number(unit);
    const clause = longerClauses[column - variableCount];
    return Number((exactCosts[column] ?? exactWeight(formula, clause)) / unit);
  });
  const largest = wholeCosts.reduce((most, cost) => Math.max(most, Math.abs(cost)), LARGEST_COST);
  const scale = 2 ** Math.ceil(Math.log2(largest / LARGEST_COST));
  return {
    costs: wholeCosts.map((cost) => cost / scale),
    lower: program.lower,
    upper: program.upper,
    rows: {
      starts: rows.starts.slice(0, rows.count + 1),
      columns: rows.columns.slice(0, rows.entryCount),
      values: rows.values.slice(0, rows.entryCount),
      lower: rows.lower.slice(0, rows.count),
      upper: rows.upper.slice(0, rows.count),
    },
    base: program.constant,
    unit,
    scale,
    isExact: softWeight / unit < EXACT_WEIGHT,
    isTrusted: softWeight / unit < TRUSTED_WEIGHT && !formula.structure,
  };
}

export function columnsOf(formula: Formula, assignment: Assignment): Float64Array {
  const { longerClauses } = linearCostOf(formula);
  const columns = new Float64Array(formula.variableCount + longerClauses.length);
  columns.set(readColumns(rangesOf(formula), assignment));
  longerClauses.forEach((clause, i) => {
    columns[formula.variableCount + i] = isSatisfied(formula, clause, assignment) ? 0 : 1;
  });
  return columns;
}

export function assignmentOf(formula: Formula, columns: Float64Array): Assignment {
  const values = columns.map(Math.round);
  return writeColumns(rangesOf(formula), values, new Uint8Array(formula.variableCount));
}

/** A bound on the objective above this leaves no room for a solution better than the run's best. */
export function cutoffOf({ best }: Context, { base, unit, scale }: MipModel): number {
  return best ? Number((best.cost - base) / unit - 1n) / scale : Infinity;
}

/**
 * States that no solution better than the best has an objective below `bound`. Costs are whole
 * numbers, so it rounds up. Nothing is proved when the weights were too large.
 */
export function proveObjective(context: Context, program: MipModel, bound: number): void {
  const { base, unit, scale, isExact } = program;
  if (!isExact || !(bound > -Infinity)) return;
  const cost = bound === Infinity ? 'infeasible' : base + unit * BigInt(Math.ceil(bound * scale));
  context.prove(cost, context.best?.cost);
}
