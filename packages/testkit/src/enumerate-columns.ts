import {
  type Assignment,
  clauseAt,
  exactWeight,
  type Formula,
  FREE,
  type GlobalConstraint,
  isTrue,
  type Operand,
  PincerError,
  type Structure,
} from '@pincer/core';
import type { Optimum } from './brute-force.js';

const MOST_POINTS = 2 ** 24;

/** Each constraint in its slow, obvious form. It shares no code with core's check. */
function keepsGlobal(constraint: GlobalConstraint, point: number[], digits: Assignment): boolean {
  const holds = (literal: number): boolean => literal < 0 || isTrue(digits, literal);
  const read = ({ column, offset }: Operand): number => offset + (point[column] ?? 0);
  if (!holds(constraint.guard)) return true;
  if (constraint.kind === 'all-different') {
    return constraint.items.map(read).every((value, i, all) => all.indexOf(value) === i);
  }
  if (constraint.kind === 'circuit') {
    const { vertexCount, from, to, used } = constraint;
    const arcs = [...used.keys()].filter((arc) => holds(used[arc]));
    const reached = new Set(vertexCount > 0 ? [to[arcs[0]]] : []);
    for (const vertex of reached)
      for (const arc of arcs) if (from[arc] === vertex) reached.add(to[arc]);
    const sizes = [arcs, arcs.map((arc) => from[arc]), arcs.map((arc) => to[arc]), [...reached]];
    return sizes.every((list) => new Set(list).size === vertexCount);
  }
  const one = { column: -1, offset: 1 };
  const { tasks, capacity } =
    constraint.kind === 'cumulative'
      ? constraint
      : { tasks: constraint.tasks.map((task) => ({ ...task, demand: one })), capacity: one };
  const loadAt = (time: number): number =>
    tasks
      .filter(({ start, duration }) => read(start) <= time && time < read(start) + read(duration))
      .filter(({ present }) => holds(present))
      .reduce((load, { demand }) => load + read(demand), 0);
  return tasks.every(({ start }) => loadAt(read(start)) <= read(capacity));
}

function costAt(formula: Formula, point: number[], digits: Assignment): bigint | undefined {
  const { rows, globals } = formula.structure as Structure;
  for (const [row, guard] of rows.guards.entries()) {
    if (guard >= 0 && !isTrue(digits, guard)) continue;
    let sum = 0;
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      sum += rows.values[i] * point[rows.columns[i]];
    }
    if (sum < rows.lower[row] || sum > rows.upper[row]) return undefined;
  }
  let cost = formula.constant;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (clauseAt(formula, clause).some((literal) => isTrue(digits, literal))) continue;
    if (clause < formula.hardCount) return undefined;
    cost += exactWeight(formula, clause);
  }
  return globals.every((constraint) => keepsGlobal(constraint, point, digits)) ? cost : undefined;
}

/** Brute force on a formula with integers and constraints: every value of every column. */
export function enumerateColumns(
  formula: Formula,
  { ranges }: Structure,
  fixed?: ArrayLike<number>,
): Optimum | undefined {
  if (ranges.reduce((points, range) => points * (range + 1), 1) > MOST_POINTS) {
    throw new PincerError('usage', `Brute force tries at most ${MOST_POINTS} assignments.`);
  }
  if (formula.contradictory) return undefined;
  const point = Array.from(ranges, () => 0);
  const digits = new Uint8Array(ranges.length);
  const isAllowed = (digit: number, variable: number): boolean =>
    fixed?.[variable] === FREE || fixed?.[variable] === digit;
  let best: Optimum | undefined;
  for (let column = -1; column < ranges.length; ) {
    for (let variable = 0, rest = 0; variable < ranges.length; variable++, rest >>= 1) {
      rest += point[variable];
      digits[variable] = rest & 1;
    }
    const cost = !fixed || digits.every(isAllowed) ? costAt(formula, point, digits) : undefined;
    if (cost !== undefined && (!best || cost < best.cost))
      best = { cost, assignment: digits.slice() };
    for (column = 0; column < ranges.length && point[column] === ranges[column]; )
      point[column++] = 0;
    if (column < ranges.length) point[column]++;
  }
  return best;
}
