/** The value of a column plus `offset`. With column −1, the offset alone. */
export interface Operand {
  readonly column: number;
  readonly offset: number;
}

/** It runs from `start` up to, but not including, `start` + `duration`, which is never negative. */
export interface Interval {
  readonly start: Operand;
  readonly duration: Operand;
  /** A literal, or `ALWAYS`. An absent task takes nothing, and neither does one of no duration. */
  readonly present: number;
}

interface Guarded {
  /** The constraint holds wherever this literal is true. It may be `ALWAYS`. */
  readonly guard: number;
}

export interface AllDifferent extends Guarded {
  readonly kind: 'all-different';
  readonly items: readonly Operand[];
}

export interface NoOverlap extends Guarded {
  readonly kind: 'no-overlap';
  readonly tasks: readonly Interval[];
}

/** At no time do the running tasks demand more than the capacity. Neither is ever negative. */
export interface Cumulative extends Guarded {
  readonly kind: 'cumulative';
  readonly capacity: Operand;
  readonly tasks: readonly (Interval & { readonly demand: Operand })[];
}

/** The used arcs form one cycle through every vertex. A loop is such a cycle only of one vertex. */
export interface Circuit extends Guarded {
  readonly kind: 'circuit';
  readonly vertexCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** A literal for each arc. */
  readonly used: Int32Array;
}

export type GlobalConstraint = AllDifferent | NoOverlap | Cumulative | Circuit;

export function operandsOf(constraint: GlobalConstraint): readonly Operand[] {
  switch (constraint.kind) {
    case 'all-different':
      return constraint.items;
    case 'no-overlap':
      return constraint.tasks.flatMap(({ start, duration }) => [start, duration]);
    case 'cumulative':
      return constraint.tasks
        .flatMap(({ start, duration, demand }) => [start, duration, demand])
        .concat(constraint.capacity);
    case 'circuit':
      return [];
  }
}

/** The literals that it reads beside its guard. Some may be `ALWAYS`. */
export function literalsOf(constraint: GlobalConstraint): ArrayLike<number> & Iterable<number> {
  if (constraint.kind === 'circuit') return constraint.used;
  return constraint.kind === 'all-different' ? [] : constraint.tasks.map(({ present }) => present);
}

/** The same constraint on other columns and literals. Constants and `ALWAYS` stay as they are. */
export function renameGlobal(
  constraint: GlobalConstraint,
  newOperand: (operand: Operand) => Operand,
  newLiteral: (literal: number) => number,
): GlobalConstraint {
  const operand = (old: Operand): Operand => (old.column < 0 ? old : newOperand(old));
  const literal = (old: number): number => (old < 0 ? old : newLiteral(old));
  const interval = ({ start, duration, present }: Interval): Interval => ({
    start: operand(start),
    duration: operand(duration),
    present: literal(present),
  });
  const guard = literal(constraint.guard);
  switch (constraint.kind) {
    case 'all-different':
      return { ...constraint, guard, items: constraint.items.map(operand) };
    case 'no-overlap':
      return { ...constraint, guard, tasks: constraint.tasks.map(interval) };
    case 'cumulative': {
      const tasks = constraint.tasks.map((task) => ({
        ...interval(task),
        demand: operand(task.demand),
      }));
      return { ...constraint, guard, tasks, capacity: operand(constraint.capacity) };
    }
    case 'circuit':
      return { ...constraint, guard, used: constraint.used.map(literal) };
  }
}
