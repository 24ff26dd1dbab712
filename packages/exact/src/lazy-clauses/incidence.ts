import {
  ALWAYS,
  type Formula,
  literalsOf,
  Meter,
  operandsOf,
  rangesOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { IntStack } from '@pincer/sat';

/** List i reaches from starts[i] up to starts[i + 1]. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Which columns each constraint names. The clauses come first, then the rows, then the globals. */
export interface Incidence {
  readonly columnsOf: Adjacency;
  readonly constraintsOf: Adjacency;
}

export function listOf({ starts, items }: Adjacency, index: number): Int32Array {
  return items.subarray(starts[index], starts[index + 1]);
}

function* transpose({ starts, items }: Adjacency, count: number, meter: Meter): Task<Adjacency> {
  const ends = new Int32Array(count + 2);
  for (let i = 0; i < items.length; i++) ends[items[i] + 2]++;
  for (let i = 2; i < ends.length; i++) ends[i] += ends[i - 1];
  if (meter.add(items.length >> 1)) yield meter.take();
  const owners = new Int32Array(items.length);
  for (let list = 0; list + 1 < starts.length; list++) {
    for (let i = starts[list]; i < starts[list + 1]; i++) owners[ends[items[i] + 1]++] = list;
    if (meter.add(starts[list + 1] - starts[list])) yield meter.take();
  }
  return { starts: ends.subarray(0, count + 1), items: owners };
}

export function* prepareIncidence(formula: Formula): Task<Incidence> {
  const { clauseCount, literals, structure } = formula;
  const ranges = rangesOf(formula);
  const meter = new Meter();
  const starts = new IntStack();
  const items = new IntStack();
  const addLiteral = (literal: number): void => {
    let column = variableOf(literal);
    while (ranges[column] === 0) column--;
    if (literal !== ALWAYS) items.push(column);
  };
  const close = (): boolean => {
    starts.push(items.size);
    return meter.add(2 + items.size - starts.items[starts.size - 2]);
  };
  starts.push(0);
  for (let clause = 0; clause < clauseCount; clause++) {
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++)
      addLiteral(literals[i]);
    if (close()) yield meter.take();
  }
  for (let row = 0; structure && row < structure.rows.guards.length; row++) {
    const { rows } = structure;
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) items.push(rows.columns[i]);
    addLiteral(rows.guards[row]);
    if (close()) yield meter.take();
  }
  for (const constraint of structure?.globals ?? []) {
    for (const { column } of operandsOf(constraint)) if (column >= 0) items.push(column);
    for (const literal of literalsOf(constraint)) addLiteral(literal);
    addLiteral(constraint.guard);
    if (close()) yield meter.take();
  }
  const columnsOf = {
    starts: starts.items.subarray(0, starts.size),
    items: items.items.subarray(0, items.size),
  };
  return { columnsOf, constraintsOf: yield* transpose(columnsOf, ranges.length, meter) };
}
