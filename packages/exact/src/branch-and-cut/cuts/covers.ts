import { INTEGRALITY } from '../node-lp.js';
import type { Workspace } from '../workspace.js';
import type { CutList } from './cut-list.js';

/** Lifting takes time in the product of a row's length and the cut's side. */
const LARGEST_SIDE = 300;

/** A column with two values. It adds `weight` to the row when it is at `heavy` and not `light`. */
interface Item {
  readonly column: number;
  readonly weight: number;
  readonly light: number;
  readonly heavy: number;
  /** How far the LP has it towards `heavy`, from 0 to 1. */
  readonly level: number;
}

/**
 * Lifted cover inequalities, in the order of Gu, Nemhauser and Savelsbergh ("Lifted Cover
 * Inequalities for 0-1 Integer Programs: Computation"). Each coefficient is lifted exactly.
 */
export class Covers {
  /** The least weight with which the items lifted so far reach each value of the cut's sum. */
  private lightest: number[] = [];
  private side = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly cuts: CutList,
  ) {}

  /** Works on one side of a row of the LP: its upper for sign 1, and its lower for −1. */
  separate(row: number, sign: number): void {
    const { domain, lp, meter } = this.workspace;
    const { rows, values: point } = lp.simplex;
    let capacity = sign > 0 ? rows.upper[row] : -rows.lower[row];
    const items: Item[] = [];
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      const column = rows.columns[i];
      const value = sign * rows.values[i];
      const light = value > 0 ? domain.lower[column] : domain.upper[column];
      const heavy = value > 0 ? domain.upper[column] : domain.lower[column];
      capacity -= value * light;
      if (Math.abs(heavy - light) !== 1) continue;
      const level = Math.abs(point[column] - light);
      items.push({ column, weight: Math.abs(value), light, heavy, level });
    }
    meter.add(12 * items.length);
    const used = items.filter(({ level }) => level > INTEGRALITY);
    const unused = items.filter(({ level }) => level <= INTEGRALITY);
    const { reducedCosts } = lp.safe;
    unused.sort((a, b) => Math.abs(reducedCosts[a.column]) - Math.abs(reducedCosts[b.column]));
    used.sort((a, b) => b.level - a.level || b.weight - a.weight);
    if (this.liftCover(used, unused, capacity)) return;
    used.sort((a, b) => (1 - a.level) / a.weight - (1 - b.level) / b.weight);
    this.liftCover(used, unused, capacity);
  }

  private liftCover(used: Item[], unused: Item[], capacity: number): boolean {
    let excess = -capacity;
    let count = 0;
    while (count < used.length && excess <= 0) excess += used[count++].weight;
    if (excess <= 0) return false;
    const cover: Item[] = [];
    const held: Item[] = [];
    const others = used.slice(count);
    for (const item of used.slice(0, count).reverse()) {
      if (item.level > 1 - INTEGRALITY) held.push(item);
      else if (item.weight >= excess) cover.push(item);
      else {
        excess -= item.weight;
        others.unshift(item);
      }
    }
    if (cover.length === 0 || cover.length > LARGEST_SIDE) return false;
    // With the held items in, the cover does not fit. They are let go one by one below.
    let room = held.reduce((rest, { weight }) => rest - weight, capacity);
    if (room < 0) return false;
    this.cuts.draft.begin(-Infinity, 0);
    this.lightest = [0];
    this.side = cover.length - 1;
    let level = 0;
    for (const item of cover) level += this.include(item, 1);
    const late = others.filter(({ weight }) => weight > room);
    for (const item of others) if (item.weight <= room) level += this.liftUp(item, room);
    for (const item of held) {
      room += item.weight;
      const coefficient = Math.max(0, this.bestWithin(room) - this.side);
      this.side += coefficient;
      if (this.side > LARGEST_SIDE) return false;
      level += this.include(item, coefficient);
    }
    for (const item of late) level += this.liftUp(item, room);
    if (level < this.side + 1e-3) return false;
    for (const item of unused) this.liftUp(item, room);
    this.cuts.draft.shift(-this.side);
    return this.cuts.submit();
  }

  private liftUp(item: Item, room: number): number {
    return this.include(item, this.side - this.bestWithin(room - item.weight));
  }

  /** The greatest sum that fits, or 0 if nothing does. */
  private bestWithin(room: number): number {
    const { lightest } = this;
    let value = lightest.length - 1;
    while (value > 0 && lightest[value] > room) value--;
    this.workspace.meter.add(2 + ((lightest.length - value) >> 2));
    return value;
  }

  /** Adds a term to the cut, and returns what it adds at the LP's point. */
  private include({ column, weight, light, heavy, level }: Item, coefficient: number): number {
    if (coefficient <= 0) return 0;
    const { lightest } = this;
    const { draft } = this.cuts;
    draft.push(column, coefficient * (heavy - light));
    draft.shift(-coefficient * (heavy - light) * light);
    // A sum above this would already have made the lifting give up.
    const length = Math.min(lightest.length + coefficient, 2 * LARGEST_SIDE);
    while (lightest.length < length) lightest.push(Infinity);
    for (let value = length - 1; value > 0; value--) {
      lightest[value] = Math.min(
        lightest[value],
        weight + lightest[Math.max(0, value - coefficient)],
      );
    }
    this.workspace.meter.add(3 + (length >> 1));
    return coefficient * level;
  }
}
