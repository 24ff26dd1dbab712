import {
  ALWAYS,
  type Formula,
  isNegated,
  type Operand,
  operandsOf,
  type Random,
  rangesOf,
  satisfyingValue,
  variableOf,
} from '@pincer/core';

/** A literal's value, in values of columns. It may be `ALWAYS`. */
export function holdsIn(values: Float64Array, literal: number): boolean {
  return literal === ALWAYS || values[variableOf(literal)] === satisfyingValue(literal);
}

/**
 * 1 for each column that is a point in time: a task's start, or an integer that rows compare only
 * by differences. The others are settings, such as presences and durations, which a search holds.
 */
export function timeColumnsOf(formula: Formula): Uint8Array {
  const isTime = Uint8Array.from(rangesOf(formula), (range) => Number(range > 1));
  const { rows, globals = [] } = formula.structure ?? {};
  const mark = ({ column }: Operand, value: number): void => {
    if (column >= 0) isTime[column] = value;
  };
  for (const constraint of globals) for (const operand of operandsOf(constraint)) mark(operand, 0);
  const isStart = new Uint8Array(isTime.length);
  for (const constraint of globals) {
    for (const { start } of 'tasks' in constraint ? constraint.tasks : []) {
      mark(start, 1);
      if (start.column >= 0) isStart[start.column] = 1;
    }
  }
  for (let row = 0; rows && row < rows.guards.length; row++) {
    const { starts, columns, values } = rows;
    let count = 0;
    let total = 0;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      count += isTime[columns[i]];
      total += isTime[columns[i]] * values[i];
    }
    if (count < 2 || (count === 2 && total === 0)) continue;
    for (let i = starts[row]; i < starts[row + 1]; i++) isTime[columns[i]] = isStart[columns[i]];
  }
  return isTime;
}

/** Settings to try before there is a solution: all 0, but for one option of each choice. */
export function guessSettings(formula: Formula, random: Random): Float64Array {
  const { starts, literals, hardCount, structure } = formula;
  const values = new Float64Array(formula.variableCount);
  const rows = structure?.rows;
  for (let row = 0; rows && row < rows.guards.length; row++) {
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const weight = rows.values[rows.starts[row]];
    const side = weight > 0 ? rows.lower[row] : rows.upper[row];
    if (rows.guards[row] !== ALWAYS || side !== weight) continue;
    if (columns.some((column) => structure.ranges[column] > 1 || values[column] > 0)) continue;
    values[columns[random.below(columns.length)]] = 1;
  }
  for (let clause = 0; clause < hardCount; clause++) {
    const own = literals.subarray(starts[clause], starts[clause + 1]);
    if (own.some((literal) => holdsIn(values, literal))) continue;
    const plain = own.filter((literal) => !isNegated(literal));
    if (plain.length > 0) values[variableOf(plain[random.below(plain.length)])] = 1;
  }
  return values;
}
