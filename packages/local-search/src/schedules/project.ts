import {
  type Formula,
  type GuardedRows,
  linearCostOf,
  type Meter,
  type Operand,
  type Structure,
  type Task,
} from '@pincer/core';
import { arcsOf, type Network, type Precedence, ranksOf, type Use } from './network.js';
import { holdsIn } from './settings.js';

/** What is left of a formula once its settings are held. It leaves out rows of other shapes. */
export interface Project extends Network {
  /** A node's time is its column's value plus its shift. A task at a fixed time has column −1. */
  readonly columns: readonly number[];
  readonly shifts: readonly number[];
  readonly costs: Float64Array;
  /** The precedences that would close a cycle. */
  readonly lags: readonly Precedence[];
}

const PART_WORK = 30;

class ProjectReader {
  readonly columns: number[] = [];
  readonly shifts: number[] = [];
  readonly releases: number[] = [];
  readonly deadlines: number[] = [];
  readonly uses: Use[][] = [];
  readonly capacities: number[] = [];
  readonly precedences: Precedence[] = [];
  /** The other sides of rows that have two. */
  readonly returns: Precedence[] = [];
  private readonly nodes: Int32Array;

  constructor(
    private readonly ranges: Float64Array,
    private readonly isTime: Uint8Array,
    private readonly settings: Float64Array,
  ) {
    this.nodes = new Int32Array(ranges.length).fill(-1);
  }

  /** The first call for a column sets its shift, so a task's start is its node's time. */
  nodeOf(column: number, shift = 0): number {
    if (column >= 0 && this.nodes[column] >= 0) return this.nodes[column];
    if (column >= 0) this.nodes[column] = this.columns.length;
    this.shifts.push(shift);
    this.releases.push(shift);
    this.deadlines.push(column < 0 ? shift : shift + this.ranges[column]);
    this.uses.push([]);
    return this.columns.push(column) - 1;
  }

  *readResources({ globals }: Structure, meter: Meter): Task {
    const { settings } = this;
    const read = ({ column, offset }: Operand): number =>
      column < 0 ? offset : offset + settings[column];
    for (const constraint of globals) {
      if (!('tasks' in constraint) || !holdsIn(settings, constraint.guard)) continue;
      const capacity = constraint.kind === 'cumulative' ? read(constraint.capacity) : 1;
      const resource = this.capacities.push(capacity) - 1;
      for (const task of constraint.tasks) {
        const duration = read(task.duration);
        const demand = Math.min(capacity, 'demand' in task ? read(task.demand as Operand) : 1);
        if (meter.add(PART_WORK)) yield meter.take();
        if (duration === 0 || demand === 0 || !holdsIn(settings, task.present)) continue;
        const node = this.nodeOf(task.start.column, task.start.offset);
        const offset = task.start.offset - this.shifts[node];
        this.uses[node].push({ resource, offset, duration, demand });
      }
    }
  }

  readRow({ starts, columns, values, lower, upper }: GuardedRows, row: number): void {
    const terms: { node: number; value: number }[] = [];
    let held = 0;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      if (this.isTime[columns[i]] === 1) {
        const node = this.nodeOf(columns[i]);
        terms.push({ node, value: values[i] });
        held -= values[i] * this.shifts[node];
      } else {
        held += values[i] * this.settings[columns[i]];
      }
    }
    if (terms.length === 0 || terms.length > 2) return;
    const [{ node, value }, other] = terms;
    const sides = [(lower[row] - held) / value, (upper[row] - held) / value];
    const [least, most] = [Math.ceil(Math.min(...sides)), Math.floor(Math.max(...sides))];
    if (!other) {
      this.releases[node] = Math.max(this.releases[node], least);
      this.deadlines[node] = Math.min(this.deadlines[node], most);
    } else if (other.value === -value) {
      const arcs = [
        { earlier: other.node, later: node, gap: least },
        { earlier: node, later: other.node, gap: -most },
      ];
      // Of two opposite arcs, the one that leaves a task leads, or else the one with the greater gap.
      const isTask = ({ earlier }: Precedence): number => Math.min(1, this.uses[earlier].length);
      const lead = least === most ? isTask(arcs[0]) - isTask(arcs[1]) : 0;
      const [first, second] = (lead || least + most) > 0 ? arcs : arcs.reverse();
      this.precedences.push(first);
      if (second.gap > -Infinity) this.returns.push(second);
    }
  }
}

export function* readProject(
  formula: Formula,
  isTime: Uint8Array,
  settings: Float64Array,
  meter: Meter,
): Task<Project> {
  const structure = formula.structure as Structure;
  const { rows, ranges } = structure;
  const reader = new ProjectReader(ranges, isTime, settings);
  yield* reader.readResources(structure, meter);
  for (let row = 0; row < rows.guards.length; row++) {
    if (holdsIn(settings, rows.guards[row])) reader.readRow(rows, row);
    if (meter.add(PART_WORK + rows.starts[row + 1] - rows.starts[row])) yield meter.take();
  }
  for (let column = 0; column < isTime.length; column++) {
    if (isTime[column] === 1) reader.nodeOf(column);
  }
  const { columns, shifts, uses, capacities, precedences } = reader;
  const size = columns.length;
  const ranks = ranksOf(arcsOf(size, precedences, 'after'));
  const forward = precedences.filter(({ earlier, later }) => ranks[earlier] < ranks[later]);
  const [before, after] = [arcsOf(size, forward, 'before'), arcsOf(size, forward, 'after')];
  // In end = start + duration, an end that nothing else delays keeps the lag by itself.
  const keepsItself = ({ earlier, later, gap }: Precedence): boolean => {
    const first = before.starts[earlier];
    const hasOneArc = uses[earlier].length === 0 && before.starts[earlier + 1] === first + 1;
    return hasOneArc && before.nodes[first] === later && before.gaps[first] + gap <= 0;
  };
  const backward = precedences.filter(({ earlier, later }) => ranks[earlier] > ranks[later]);
  const lags = backward.concat(reader.returns).filter((arc) => !keepsItself(arc));
  const { costs: columnCosts } = linearCostOf(formula);
  const costs = Float64Array.from(columns, (column) => (column < 0 ? 0 : columnCosts[column]));
  const releases = Float64Array.from(reader.releases);
  const deadlines = Float64Array.from(reader.deadlines);
  meter.add(PART_WORK * (size + precedences.length));
  return {
    size,
    before,
    after,
    releases,
    deadlines,
    uses,
    capacities,
    columns,
    shifts,
    costs,
    lags,
  };
}
