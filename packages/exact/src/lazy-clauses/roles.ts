import { ALWAYS, type Formula, linearCostOf, rangesOf, type Task, variableOf } from '@pincer/core';
import { type Incidence, listOf } from './incidence.js';

/** What a neighbourhood should free together. Any guess here is safe, since it only guides search. */
export interface Roles {
  /** The columns that hold a model's decisions. The others follow from them, as a slack does. */
  readonly decisions: Int32Array;
  readonly isDecision: Uint8Array;
  /** By column: the shortest at-most-one row that it is in, as a constraint's index, or −1. */
  readonly choices: Int32Array;
}

/** Where choices hold this share of the columns, they are the decisions. */
const CHOICE_SHARE = 0.6;
/** Where no more than this share of the integers have a cost, those measure the others. */
const MEASURE_SHARE = 0.1;

function findChoices(
  { structure, clauseCount, variableCount }: Formula,
  incidence: Incidence,
): Int32Array {
  const choices = new Int32Array(variableCount).fill(-1);
  const sizeOf = (constraint: number): number => listOf(incidence.columnsOf, constraint).length;
  const sizes = new Int32Array(variableCount);
  structure?.rows.guards.forEach((guard, row) => {
    const { starts, columns, values, lower, upper } = structure.rows;
    if (guard !== ALWAYS || (upper[row] !== 1 && lower[row] !== -1)) return;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      if (values[i] !== (upper[row] === 1 ? 1 : -1) || structure.ranges[columns[i]] !== 1) return;
    }
    const size = sizeOf(clauseCount + row);
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      if (choices[columns[i]] >= 0 && sizes[columns[i]] <= size) continue;
      choices[columns[i]] = clauseCount + row;
      sizes[columns[i]] = size;
    }
  });
  return choices;
}

export function* prepareRoles(formula: Formula, incidence: Incidence): Task<Roles> {
  const ranges = rangesOf(formula);
  const { costs } = linearCostOf(formula);
  const choices = findChoices(formula, incidence);
  yield formula.structure?.rows.columns.length ?? 0;
  const columns = Int32Array.from(ranges.keys()).filter((column) => ranges[column] > 0);
  const integers = columns.filter((column) => ranges[column] > 1);
  const costly = integers.filter((column) => costs[column] !== 0);
  const isFollower = new Uint8Array(ranges.length);
  for (const guard of formula.structure?.rows.guards ?? []) {
    if (guard !== ALWAYS && costs[variableOf(guard)] === 0) isFollower[variableOf(guard)] = 1;
  }
  if (costly.length <= MEASURE_SHARE * integers.length)
    for (const one of costly) isFollower[one] = 1;
  yield 5 * ranges.length;
  let decisions = columns.filter((column) => choices[column] >= 0);
  if (decisions.length < CHOICE_SHARE * columns.length) {
    decisions = columns.filter((column) => isFollower[column] === 0 || choices[column] >= 0);
  }
  if (decisions.length === 0) decisions = columns;
  const isDecision = new Uint8Array(ranges.length);
  for (const column of decisions) isDecision[column] = 1;
  yield 3 * ranges.length;
  return { decisions, isDecision, choices };
}
