import {
  ALWAYS,
  type Formula,
  type Interval,
  isNegated,
  linearCostOf,
  type Operand,
  shuffle,
  variableOf,
} from '@pincer/core';
import type { Neighbourhood } from './neighbourhoods.js';
import type { Selection } from './selection.js';

/** A wide resource would need quadratically many precedences. Leaving some out only frees more. */
const MOST_PREDECESSORS = 8;
const WORK_PER_TASK = 4000;

type Resources = readonly (readonly Interval[])[];

/** Picks the start columns of the tasks that may be reordered, from all such columns. */
type Relax = (selection: Selection, starts: number[], resources: Resources) => number[];

function read({ values }: Selection, { column, offset }: Operand): number {
  return offset + (column < 0 ? 0 : values[column]);
}

function isRunning(selection: Selection, { present, duration }: Interval): boolean {
  const isPresent =
    present === ALWAYS || selection.values[variableOf(present)] === (isNegated(present) ? 0 : 1);
  return isPresent && read(selection, duration) > 0;
}

function addPrecedence({ rows, meter }: Selection, before: Interval, after: Interval): void {
  const operands = [before.start, before.duration, after.start];
  const signs = [1, 1, -1];
  rows.push({
    columns: operands.map(({ column }) => column).filter((column) => column >= 0),
    values: signs.filter((_, i) => operands[i].column >= 0),
    upper: after.start.offset - before.start.offset - before.duration.offset,
  });
  meter.add(40);
}

/** Each task stays after those that ended before it began, less those that this implies. */
function keepOrder(selection: Selection, tasks: readonly Interval[]): void {
  const startOf = ({ start }: Interval): number => read(selection, start);
  const endOf = (task: Interval): number => startOf(task) + read(selection, task.duration);
  const byEnd = [...tasks].sort((left, right) => endOf(left) - endOf(right));
  let first = 0;
  let ended = 0;
  let latestStart = -Infinity;
  for (const task of [...tasks].sort((left, right) => startOf(left) - startOf(right))) {
    while (endOf(byEnd[ended]) <= startOf(task))
      latestStart = Math.max(latestStart, startOf(byEnd[ended++]));
    while (endOf(byEnd[first]) <= latestStart) first++;
    for (let i = Math.max(first, ended - MOST_PREDECESSORS); i < ended; i++)
      addPrecedence(selection, byEnd[i], task);
  }
  selection.meter.add(30 * tasks.length);
}

/**
 * Keeps the order of most tasks and lets all of them slide: a partial-order schedule, as in Godard,
 * Laborie and Nuijten, "Randomized Large Neighborhood Search for Cumulative Scheduling".
 */
function partialOrder(name: string, relax: Relax): Neighbourhood {
  return {
    name,
    isSpecial: true,
    prepare({ structure }: Formula) {
      const resources =
        structure?.globals.flatMap((one) => ('tasks' in one ? [one.tasks] : [])) ?? [];
      const starts = [...new Set(resources.flat().map(({ start }) => start.column))].filter(
        (column) => column >= 0,
      );
      if (!structure || starts.length === 0) return undefined;
      const integers = [...structure.ranges.keys()].filter(
        (column) => structure.ranges[column] > 1,
      );
      return (selection) => {
        selection.extraWork = WORK_PER_TASK * starts.length;
        if (selection.share === 1) return selection.freeAll();
        const relaxed = new Set(relax(selection, starts, resources));
        for (const column of integers) selection.free(column);
        for (const tasks of resources) {
          const isRelaxed = ({ start }: Interval): boolean => relaxed.has(start.column);
          for (const { present } of tasks.filter(isRelaxed))
            if (present !== ALWAYS) selection.free(variableOf(present));
          keepOrder(
            selection,
            tasks.filter((task) => !isRelaxed(task) && isRunning(selection, task)),
          );
        }
        keepCost(selection);
      };
    },
  };
}

/** A bound on a lone cost, such as a makespan, narrows every task's window before it is loaded. */
function keepCost({ formula, rows, values }: Selection): void {
  const { costs, longerClauses } = linearCostOf(formula);
  const column = costs.findIndex((cost) => cost !== 0);
  if (
    column < 0 ||
    longerClauses.length > 0 ||
    costs.some((cost, other) => cost !== 0 && other > column)
  )
    return;
  const sign = Math.sign(costs[column]);
  rows.push({ columns: [column], values: [sign], upper: sign * values[column] });
}

const countOf = ({ share }: Selection, starts: readonly number[]): number =>
  Math.ceil(share * starts.length);

export const SCHEDULE_NEIGHBOURHOODS: readonly Neighbourhood[] = [
  partialOrder('window', (selection, starts) => {
    const count = countOf(selection, starts);
    starts.sort((left, right) => selection.values[left] - selection.values[right]);
    const first = selection.random.below(starts.length - count + 1);
    return starts.slice(first, first + count);
  }),
  partialOrder('tasks', (selection, starts) => {
    shuffle(starts, selection.random);
    return starts.slice(0, countOf(selection, starts));
  }),
  partialOrder('resources', (selection, starts, resources) => {
    const shuffled = [...resources];
    shuffle(shuffled, selection.random);
    return shuffled
      .flat()
      .map(({ start }) => start.column)
      .slice(0, countOf(selection, starts));
  }),
];
