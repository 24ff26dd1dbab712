import {
  type Context,
  chooseLpEngine,
  eachClause,
  type LinearProgram,
  literalOf,
  RowList,
  type Services,
  signOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { optimumOf, sizeOf } from '../engine.js';
import { lengthOf } from '../passes.js';
import { WEIGHT_TAKEN, type WorkingCopy } from './working-copy.js';

/** Engines have absolute tolerances, so the largest amount is scaled down to at most this. */
const LARGEST_AMOUNT = 2 ** 20;
/** An engine's answer is trusted to about this part of the largest amount. */
const ACCURACY = 1e-8;

/** One column for the amount of each move, and one row for the change in each unit weight. */
function programOf(copy: WorkingCopy, clauses: readonly number[]): LinearProgram {
  const { formula } = copy;
  const costs = new Float64Array(clauses.length);
  const lower = new Float64Array(clauses.length);
  const upper = new Float64Array(clauses.length);
  const termsByVariable = new Map<number, { column: number; value: number }[]>();
  clauses.forEach((clause, column) => {
    lower[column] = Math.min(0, -copy.reversed[clause]);
    upper[column] = Math.max(0, copy.weights[clause]) / WEIGHT_TAKEN[lengthOf(formula, clause)];
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      const literal = formula.literals[i];
      // Adding to a literal whose negation has unit weight uses that weight up.
      costs[column] += Math.sign(copy.unitWeight(literal));
      const terms = termsByVariable.get(variableOf(literal)) ?? [];
      terms.push({ column, value: signOf(literal) });
      termsByVariable.set(variableOf(literal), terms);
    }
  });
  const rows = new RowList();
  for (const [variable, terms] of termsByVariable) {
    const unit = copy.unitWeight(literalOf(variable));
    for (const { column, value } of terms) rows.addTerm(column, value);
    rows.endRow(Math.min(0, -unit), Math.max(0, -unit));
  }
  return { costs, lower, upper, rows: rows.finish() };
}

/**
 * Moves the eligible clauses so as to use up the most unit weight, with each unit weight staying
 * between 0 and its value now. Returns false, with nothing moved, if the LP was not solved.
 */
export function* runLpStage(
  context: Context,
  services: Services,
  copy: WorkingCopy,
  isEligible: (clause: number, length: number) => boolean,
): Task<boolean> {
  const { formula } = copy;
  const clauses: number[] = [];
  let hasSplit = false;
  yield* eachClause(formula, (clause) => {
    const length = lengthOf(formula, clause);
    if (copy.weights[clause] + copy.reversed[clause] <= copy.negligible) return;
    if (!isEligible(clause, length)) return;
    clauses.push(clause);
    hasSplit ||= length > 2;
  });
  // After the maximum flow, reversals alone can use up nothing more.
  if (!hasSplit) return true;
  const program = programOf(copy, clauses);
  yield 30 * program.rows.columns.length;
  const sides = [program.lower, program.upper, program.rows.lower, program.rows.upper];
  let largest = 0;
  for (const side of sides) for (const value of side) largest = Math.max(largest, Math.abs(value));
  const scale = Math.max(1, largest / LARGEST_AMOUNT);
  for (const side of sides) side.set(side.map((value) => value / scale));
  const optimum = yield* optimumOf(context, chooseLpEngine(services, sizeOf(program)), program);
  if (!optimum) return false;
  for (let i = 0; i < clauses.length; i++) copy.move(clauses[i], scale * optimum.values[i]);
  copy.negligible = Math.max(copy.negligible, ACCURACY * largest);
  return true;
}
