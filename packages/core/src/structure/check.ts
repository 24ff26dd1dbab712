import { type Assignment, isTrue } from '../formula/literal.js';
import type { Circuit, GlobalConstraint, Interval, Operand } from './globals.js';
import { ALWAYS, type GuardedRows, readColumns, type Structure } from './structure.js';

/** Checks an assignment against the constraints as the user gave them. All sums are exact. */
class StructureCheck {
  constructor(
    private readonly assignment: Assignment,
    private readonly values: Float64Array,
  ) {}

  keepsRows({ starts, columns, values, lower, upper, guards }: GuardedRows): boolean {
    for (let row = 0; row < guards.length; row++) {
      if (!this.holds(guards[row])) continue;
      let activity = 0;
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        activity += values[i] * this.values[columns[i]];
      }
      if (activity < lower[row] || activity > upper[row]) return false;
    }
    return true;
  }

  keepsGlobal(constraint: GlobalConstraint): boolean {
    if (!this.holds(constraint.guard)) return true;
    switch (constraint.kind) {
      case 'all-different': {
        const { items } = constraint;
        return new Set(items.map((item) => this.read(item))).size === items.length;
      }
      case 'no-overlap':
        return this.peakLoad(constraint.tasks, () => 1) <= 1;
      case 'cumulative': {
        const peak = this.peakLoad(constraint.tasks, ({ demand }) => this.read(demand));
        return peak <= this.read(constraint.capacity);
      }
      case 'circuit':
        return this.isOneCycle(constraint);
    }
  }

  private holds(literal: number): boolean {
    return literal === ALWAYS || isTrue(this.assignment, literal);
  }

  private read({ column, offset }: Operand): number {
    return column < 0 ? offset : offset + this.values[column];
  }

  private peakLoad<Use extends Interval>(
    tasks: readonly Use[],
    loadOf: (task: Use) => number,
  ): number {
    const changes: { time: number; load: number }[] = [];
    for (const task of tasks) {
      if (!this.holds(task.present)) continue;
      const time = this.read(task.start);
      const load = loadOf(task);
      changes.push({ time, load }, { time: time + this.read(task.duration), load: -load });
    }
    // At one time, the ends come before the starts.
    changes.sort((left, right) => left.time - right.time || left.load - right.load);
    let load = 0;
    let peak = 0;
    for (const change of changes) {
      load += change.load;
      peak = Math.max(peak, load);
    }
    return peak;
  }

  private isOneCycle({ vertexCount, from, to, used }: Circuit): boolean {
    const next = new Int32Array(vertexCount).fill(-1);
    for (let arc = 0; arc < used.length; arc++) {
      if (!this.holds(used[arc])) continue;
      if (next[from[arc]] >= 0) return false;
      next[from[arc]] = to[arc];
    }
    for (let steps = 1, vertex = 0; steps <= vertexCount; steps++) {
      vertex = next[vertex];
      if (vertex < 0 || (vertex === 0) !== (steps === vertexCount)) return false;
    }
    return true;
  }
}

export function keepsStructure(structure: Structure, assignment: Assignment): boolean {
  const { ranges, rows, globals } = structure;
  const values = readColumns(ranges, assignment);
  for (let column = 0; column < ranges.length; column++) {
    if (values[column] > ranges[column]) return false;
  }
  const check = new StructureCheck(assignment, values);
  return check.keepsRows(rows) && globals.every((constraint) => check.keepsGlobal(constraint));
}
