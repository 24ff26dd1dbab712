import {
  type Formula,
  type IntegerProgram,
  type LinearRows,
  literalsOf,
  Meter,
  operandsOf,
  prepareIntegerProgram,
  RowList,
  type Task,
  variableOf,
} from '@pincer/core';
import { type Choices, findChoices } from './choices.js';
import { addDisequalities } from './disequalities.js';
import { findSlacks, type SlackRow } from './slacks.js';
import { type ColumnEntries, transpose } from './transpose.js';

/**
 * A formula as the search sees it. The priced rows come first: each stands for a slack, and costs
 * its price for each unit, or part of one, by which it is missed. The hard rows follow, and last
 * the disequalities, whose sum must differ from their side.
 */
export interface RowModel {
  readonly program: IntegerProgram;
  readonly choices: Choices;
  readonly slackRows: readonly SlackRow[];
  readonly rows: LinearRows;
  readonly entries: ColumnEntries;
  readonly prices: Float64Array;
  readonly units: Float64Array;
  readonly firstDisequality: number;
  /** The program's, but 0 for a slack. */
  readonly ranges: Float64Array;
  /** The program's, but 0 for a slack and for the cheapest option of each choice. */
  readonly costs: Float64Array;
}

/** A column of a choice or a global constraint counts as used often, so that it is no slack. */
function* countUses(
  formula: Formula,
  program: IntegerProgram,
  choices: Choices,
  meter: Meter,
): Task<Int32Array> {
  const { columns } = program.rows;
  const uses = new Int32Array(program.costs.length);
  for (let i = 0; i < columns.length; i++) {
    uses[columns[i]] += choices.rowOf[columns[i]] < 0 ? 1 : 2;
    if (meter.add(1)) yield meter.take();
  }
  for (const constraint of formula.structure?.globals ?? []) {
    const operands = operandsOf(constraint);
    for (const { column } of operands) if (column >= 0) uses[column] += 2;
    for (const literal of [constraint.guard, ...literalsOf(constraint)]) {
      if (literal >= 0) uses[variableOf(literal)] += 2;
    }
    if (meter.add(10 + operands.length)) yield meter.take();
  }
  return uses;
}

/** Copies a row without its slacks, unless no point breaks it, and says whether it did. */
function copyRow(
  list: RowList,
  { starts, columns, values }: LinearRows,
  ranges: Float64Array,
  row: number,
  lower: number,
  upper: number,
): boolean {
  let least = 0;
  let greatest = 0;
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    if (values[i] < 0) least += values[i] * ranges[columns[i]];
    else greatest += values[i] * ranges[columns[i]];
  }
  if (lower <= least && upper >= greatest) return false;
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    if (ranges[columns[i]] > 0) list.addTerm(columns[i], values[i]);
  }
  list.endRow(lower, upper);
  return true;
}

function levelChoices(
  { starts, columns }: LinearRows,
  choices: Choices,
  costs: Float64Array,
): void {
  for (const row of choices.rows) {
    let least = Infinity;
    for (let i = starts[row]; i < starts[row + 1]; i++) least = Math.min(least, costs[columns[i]]);
    for (let i = starts[row]; i < starts[row + 1]; i++) costs[columns[i]] -= least;
  }
}

const COPY_WORK = 3;

export function* buildRowModel(formula: Formula): Task<RowModel> {
  const program = yield* prepareIntegerProgram(formula);
  const meter = new Meter();
  const choices = yield* findChoices(program, meter);
  const uses = yield* countUses(formula, program, choices, meter);
  const slackRows = yield* findSlacks(program, uses, meter);
  const { starts, columns } = program.rows;
  const lower = program.rows.lower.slice();
  const upper = program.rows.upper.slice();
  const ranges = program.upper.slice();
  const costs = program.costs.slice();
  levelChoices(program.rows, choices, costs);

  const list = new RowList();
  const prices: number[] = [];
  const units: number[] = [];
  for (const { row, slacks, lower: low, upper: high } of slackRows) {
    lower[row] = low;
    upper[row] = high;
    for (const { column } of slacks) ranges[column] = 0;
    for (const { column, unit } of slacks) {
      (unit > 0 ? lower : upper)[row] -= unit * program.upper[column];
      const price = Math.abs(costs[column]);
      costs[column] = 0;
      const [from, to] = unit > 0 ? [low, Infinity] : [-Infinity, high];
      if (price === 0 || !copyRow(list, program.rows, ranges, row, from, to)) continue;
      prices.push(price);
      units.push(Math.abs(unit));
    }
    if (meter.add(20 + COPY_WORK * (starts[row + 1] - starts[row]))) yield meter.take();
  }
  for (let row = 0; row < lower.length; row++) {
    const isChoice = starts[row] < starts[row + 1] && choices.rowOf[columns[starts[row]]] === row;
    if (!isChoice) copyRow(list, program.rows, ranges, row, lower[row], upper[row]);
    if (meter.add(COPY_WORK * (1 + starts[row + 1] - starts[row]))) yield meter.take();
  }
  const firstDisequality = list.count;
  yield* addDisequalities(list, formula, meter);
  const rows = list.finish();
  const entries = yield* transpose(rows, costs.length, meter);
  yield meter.take();
  return {
    program,
    choices,
    slackRows,
    rows,
    entries,
    prices: Float64Array.from(prices),
    units: Float64Array.from(units),
    firstDisequality,
    ranges,
    costs,
  };
}
