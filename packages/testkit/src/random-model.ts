import {
  ALWAYS,
  type ConstraintKind,
  createRandom,
  type Formula,
  FormulaBuilder,
  type GlobalConstraint,
  type Interval,
  literalOf,
  type Operand,
  type Random,
} from '@pincer/core';

/** Whatever is left out is drawn from the seed. */
export interface ModelTraits {
  readonly booleans?: number;
  readonly integers?: number;
  readonly greatestRange?: number;
  readonly rows?: number;
  /** The kinds of constraint to draw. The default is `linear` alone. */
  readonly kinds?: readonly ConstraintKind[];
}

/** The columns of a model that is being drawn. */
class Columns {
  readonly all: number[] = [];
  readonly integers: number[] = [];

  constructor(
    readonly random: Random,
    private readonly booleans: number,
  ) {
    for (let column = 0; column < booleans; column++) this.all.push(column);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  literal(): number {
    return literalOf(this.random.below(this.booleans), this.random.below(2) === 1);
  }

  guard(): number {
    return this.random.below(3) === 0 ? this.literal() : ALWAYS;
  }

  operand(constantOdds: number, least: number): Operand {
    const from = this.integers.length > 0 && this.random.below(5) > 0 ? this.integers : this.all;
    const column = this.random.below(10) < constantOdds ? -1 : this.pick(from);
    return { column, offset: least + this.random.below(4) };
  }

  interval(): Interval {
    return { start: this.operand(1, -1), duration: this.operand(8, 0), present: this.guard() };
  }
}

function drawGlobal(kind: GlobalConstraint['kind'], columns: Columns): GlobalConstraint {
  const guard = columns.guard();
  const count = columns.random.below(5);
  const some = <Item>(draw: () => Item, length = count): Item[] => Array.from({ length }, draw);
  switch (kind) {
    case 'all-different':
      return { kind, guard, items: some(() => columns.operand(1, -1)) };
    case 'no-overlap':
      return { kind, guard, tasks: some(() => columns.interval()) };
    case 'cumulative': {
      const tasks = some(() => ({ ...columns.interval(), demand: columns.operand(8, 0) }));
      return { kind, guard, tasks, capacity: columns.operand(8, 1) };
    }
    case 'circuit': {
      // A ring comes first, so that a cycle is likely to exist.
      const arcs = some(() => 0, count + columns.random.below(count + 1));
      const end = (arc: number, step: number): number =>
        arc < count ? (arc + step) % count : columns.random.below(count);
      const from = Int32Array.from(arcs, (_, arc) => end(arc, 0));
      const to = Int32Array.from(arcs, (_, arc) => end(arc, 1));
      const used = Int32Array.from(arcs, () => columns.literal());
      return { kind, guard, vertexCount: count, from, to, used };
    }
  }
}

/** A small seeded formula with integers, guarded rows, clauses, and costs of either sign. */
export function randomModel(seed: number, traits: ModelTraits = {}): Formula {
  const random = createRandom(seed);
  const {
    booleans = 1 + random.below(6),
    integers = random.below(4),
    greatestRange = 6,
    rows = 1 + random.below(4),
    kinds = [],
  } = traits;
  const builder = new FormulaBuilder(booleans);
  const columns = new Columns(random, booleans);
  for (let i = 0; i < integers; i++) {
    columns.integers.push(builder.addInteger(1 + random.below(greatestRange)));
  }
  columns.all.push(...columns.integers);
  const heaviest = columns.pick([1, 4, 9, 1000]);
  const weight = (): number => (1 + random.below(heaviest)) * columns.pick([1, -1]);
  for (let row = 0; row < rows; row++) {
    const named = Array.from({ length: 1 + random.below(5) }, () => columns.pick(columns.all));
    const values = named.map(weight);
    let side = 0;
    for (const [i, column] of named.entries()) {
      side += values[i] * random.below(builder.rangeOf(column) + 1);
    }
    const width = columns.pick([0, heaviest, Infinity, Infinity, Infinity]);
    const [lower, upper] = random.below(2) === 0 ? [side, side + width] : [side - width, side];
    builder.addRow({ columns: named, values, lower, upper, guard: columns.guard() });
  }
  for (const kind of kinds) if (kind !== 'linear') builder.addGlobal(drawGlobal(kind, columns));
  const clause = (): number[] => [columns.literal(), columns.literal(), columns.literal()];
  for (let i = random.below(booleans); i > 0; i--) builder.addHard(clause());
  for (let i = random.below(3); i > 0; i--) builder.addSoft(clause(), 1 + random.below(9));
  const isHuge = random.below(8) === 0;
  for (const column of columns.all) {
    const large = isHuge ? BigInt(random.below(5) - 2) << 53n : 0n;
    if (random.below(5) > 0) builder.addCost(column, large + BigInt(weight()));
  }
  return builder.build();
}
