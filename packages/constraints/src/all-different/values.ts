import { negate } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Engine, Shifted, Watcher } from '../engine/engine.js';
import type { Integer, Point, Propagator } from '../engine/propagator.js';

/** An integer with a literal for each value from `lower` on, and its places in the constraints. */
interface Table {
  readonly lower: number;
  readonly literals: number[];
  readonly items: Item[];
}

interface Item {
  readonly table: Table;
  /** The value of the item when the table's first literal is true. */
  readonly first: number;
  readonly group: Item[];
}

/**
 * Takes a value from the other items once one has it, for all unguarded constraints on narrow
 * integers. It acts as a binary clause for each pair and value would, and stores none.
 */
export class ValueElimination implements Propagator {
  private readonly tables = new Map<Integer, Table>();
  /** By tag: the table of a watched literal, and its index there. */
  private readonly owners: Table[] = [];
  private readonly indices = new IntStack();
  private readonly pending = new IntStack();
  private readonly watcher: Watcher;
  private lastGroup: readonly Item[] = [];
  private lastValue = 0;

  constructor(private readonly engine: Engine) {
    this.watcher = engine.addPropagator(this);
  }

  get literalCount(): number {
    return this.owners.length;
  }

  /** Call it before the first search. */
  add(items: readonly Shifted[]): void {
    const group: Item[] = [];
    for (const { integer, offset } of items) {
      const table = this.tables.get(integer) ?? this.addTable(integer);
      const item = { table, first: table.lower + offset, group };
      group.push(item);
      table.items.push(item);
    }
  }

  notify(tag: number): void {
    this.pending.push(tag);
  }

  backtrack(): void {
    this.pending.size = 0;
  }

  propagate(): boolean {
    const { pending } = this;
    while (pending.size > 0) {
      const tag = pending.items[--pending.size];
      const index = this.indices.items[tag];
      const { literals, items } = this.owners[tag];
      for (const item of items)
        if (!this.eliminate(item, item.first + index, literals[index])) return false;
    }
    return true;
  }

  holds(point: Point): boolean {
    const literals = this.lastGroup.map(
      ({ table, first }) => table.literals[this.lastValue - first],
    );
    return literals.filter((literal) => literal !== undefined && point.isTrue(literal)).length <= 1;
  }

  private eliminate(taker: Item, value: number, cause: number): boolean {
    const { domains, meter } = this.engine;
    const { group } = taker;
    this.lastGroup = group;
    this.lastValue = value;
    meter.add(2 * group.length);
    for (const item of group) {
      const { literals } = item.table;
      const index = value - item.first;
      if (item === taker || index < 0 || index >= literals.length) continue;
      if (domains.isFalse(literals[index])) continue;
      if (!domains.setTrueBy(negate(literals[index]), cause)) return false;
    }
    return true;
  }

  private addTable(integer: Integer): Table {
    const { domains, literals, meter } = this.engine;
    const table: Table = { lower: domains.lower(integer), literals: [], items: [] };
    for (let value = table.lower; value <= domains.upper(integer); value++) {
      const literal = literals.equals(integer, value);
      const tag = this.owners.push(table) - 1;
      this.indices.push(table.literals.push(literal) - 1);
      this.watcher.onTrue(literal, tag);
      if (domains.isTrue(literal)) this.pending.push(tag);
    }
    meter.add(30 * table.literals.length);
    this.tables.set(integer, table);
    return table;
  }
}
