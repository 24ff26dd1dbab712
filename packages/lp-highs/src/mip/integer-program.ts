import {
  type Assignment,
  type Context,
  clauseAt,
  exactWeight,
  type Formula,
  gcd,
  isNegated,
  isSatisfied,
  type LinearProgram,
  literalOf,
  Meter,
  RowList,
  signOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { coverByCliques } from './cliques.js';

/** Below this sum of weights, HiGHS's tolerances are too small to hide a whole unit of cost. */
const PROVABLE_WEIGHT = 10n ** 9n;
/** Building a row costs about as much as visiting this many literals. */
const ROW_WORK = 20;

/**
 * A formula in 0-1 columns: its variables, then one for each soft clause of several literals,
 * which is 1 when the clause is given up.
 */
export interface IntegerProgram extends LinearProgram {
  /** The soft clause of each column after the variables. */
  readonly relaxedClauses: Int32Array;
  /** The formula's cost is `base` + `unit` × the objective: exactly so when `isExact`. */
  readonly base: bigint;
  readonly unit: bigint;
  readonly isExact: boolean;
}

function commonDivisor(formula: Formula): bigint {
  let divisor = 0n;
  for (let clause = formula.hardCount; clause < formula.clauseCount && divisor !== 1n; clause++) {
    divisor = gcd(divisor, exactWeight(formula, clause));
  }
  return divisor || 1n;
}

export function* integerProgramOf(formula: Formula): Task<IntegerProgram> {
  const { variableCount, hardCount, clauseCount, softWeight } = formula;
  const divisor = commonDivisor(formula);
  const isExact = softWeight / divisor < PROVABLE_WEIGHT;
  const unit = isExact ? divisor : softWeight / PROVABLE_WEIGHT;
  const rows = new RowList();
  // A row counts true literals. A negated literal stands for 1 − its column.
  const addAtLeast = (literals: Iterable<number>, least: number): void => {
    let negations = 0;
    for (const literal of literals) {
      rows.addTerm(variableOf(literal), signOf(literal));
      if (isNegated(literal)) negations++;
    }
    rows.endRow(least - negations, Infinity);
  };
  const isCovered = yield* coverByCliques(formula, (clique) =>
    addAtLeast(clique, clique.length - 1),
  );
  const costs = new Float64Array(variableCount + clauseCount - hardCount);
  const relaxedClauses: number[] = [];
  let base = formula.constant;
  const meter = new Meter();
  for (let clause = 0; clause < clauseCount; clause++) {
    const literals = clauseAt(formula, clause);
    if (meter.add(ROW_WORK + literals.length)) yield meter.take();
    if (clause < hardCount) {
      if (!isCovered[clause]) addAtLeast(literals, 1);
      continue;
    }
    const weight = exactWeight(formula, clause);
    const cost = isExact ? Number(weight / unit) : Number(weight) / Number(unit);
    if (literals.length > 1) {
      const column = variableCount + relaxedClauses.push(clause) - 1;
      costs[column] = cost;
      addAtLeast([...literals, literalOf(column)], 1);
    } else if (isNegated(literals[0])) {
      costs[variableOf(literals[0])] += cost;
    } else {
      costs[variableOf(literals[0])] -= cost;
      base += weight;
    }
  }
  const columnCount = variableCount + relaxedClauses.length;
  return {
    costs: costs.slice(0, columnCount),
    lower: new Float64Array(columnCount),
    upper: new Float64Array(columnCount).fill(1),
    rows: rows.finish(),
    relaxedClauses: Int32Array.from(relaxedClauses),
    base,
    unit,
    isExact,
  };
}

export function columnsOf(
  formula: Formula,
  program: IntegerProgram,
  assignment: Assignment,
): Float64Array {
  const columns = new Float64Array(program.costs.length);
  columns.set(assignment);
  program.relaxedClauses.forEach((clause, i) => {
    columns[formula.variableCount + i] = isSatisfied(formula, clause, assignment) ? 0 : 1;
  });
  return columns;
}

export function assignmentOf(formula: Formula, columns: Float64Array): Assignment {
  return Uint8Array.from(columns.subarray(0, formula.variableCount), (value) => Math.round(value));
}

/** A bound on the objective above this leaves no room for a solution better than the run's best. */
export function cutoffOf({ best }: Context, { base, unit, isExact }: IntegerProgram): number {
  if (!best) return Infinity;
  const objective = best.cost - base;
  return isExact ? Number(objective / unit) - 1 : (Number(objective) - 1) / Number(unit);
}

/**
 * States that no solution better than the best has an objective below `bound`. Objectives are
 * whole numbers, so it rounds up. Nothing is proved when the weights were too large.
 */
export function proveObjective(context: Context, program: IntegerProgram, bound: number): void {
  const { base, unit, isExact } = program;
  if (!isExact || !(bound > -Infinity)) return;
  const cost = bound === Infinity ? 'infeasible' : base + unit * BigInt(Math.ceil(bound));
  context.prove(cost, context.best?.cost);
}
