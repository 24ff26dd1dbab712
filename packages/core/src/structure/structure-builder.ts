import { PincerError } from '../errors.js';
import { MAX_LITERALS, MAX_VARIABLES, withRoom } from '../formula/clause-list.js';
import { variableOf } from '../formula/literal.js';
import { type GlobalConstraint, literalsOf, operandsOf } from './globals.js';
import { ALWAYS, digitCountOf, MAX_ACTIVITY, type Structure } from './structure.js';

/** lower ≤ Σ values[i]·columns[i] ≤ upper wherever the guard is true. All numbers are whole. */
export interface Row {
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly lower?: number;
  readonly upper?: number;
  readonly guard?: number;
}

function demand(holds: boolean, rule: string): void {
  if (!holds) throw new PincerError('input', rule);
}

const isSide = (side: number): boolean => Math.floor(side) === side;

/** Collects a formula's integers, rows and global constraints, and keeps their invariants. */
export class StructureBuilder {
  /** One more than the greatest variable named so far. */
  variableCount = 0;
  private ranges: Float64Array = new Float64Array(0);
  private hasIntegers = false;
  /** For each variable that something has named: 1 more than its last place in `columns`, or −1. */
  private places: Int32Array = new Int32Array(0);
  private columns: Int32Array = new Int32Array(0);
  private values: Float64Array = new Float64Array(0);
  private readonly starts = [0];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly guards: number[] = [];
  private readonly globals: GlobalConstraint[] = [];

  rangeOf(column: number): number {
    this.reach(column);
    demand(this.ranges[column] > 0, `Variable ${column} is a digit. Name an integer by its first.`);
    return this.ranges[column];
  }

  addInteger(range: number, first: number): void {
    const isRange = Number.isInteger(range) && range >= 1 && range <= MAX_ACTIVITY;
    demand(isRange, `An integer's range is a whole number from 1 to 2^52, not ${range}.`);
    for (let digit = first; digit < first + digitCountOf(range); digit++) {
      this.reach(digit);
      demand(this.places[digit] === 0, `Variable ${digit} is in use, and cannot be a digit.`);
      this.places[digit] = -1;
      this.ranges[digit] = digit === first ? range : 0;
    }
    this.hasIntegers ||= range > 1;
  }

  /** Drops a row that the ranges keep, and one that they rule out, for which it returns false. */
  addRow(row: Row): boolean {
    const { lower = -Infinity, upper = Infinity, guard = ALWAYS } = row;
    demand(isSide(lower) && isSide(upper), "A row's sides are whole numbers, or infinite.");
    this.checkLiteral(guard);
    const start = this.starts[this.guards.length];
    const end = this.gather(row, start);
    let least = 0;
    let greatest = 0;
    for (let i = start; i < end; i++) {
      const reach = this.values[i] * this.ranges[this.columns[i]];
      if (reach < 0) least += reach;
      else greatest += reach;
    }
    demand(greatest - least <= MAX_ACTIVITY, 'In a row, Σ |coefficient|·range is at most 2^52.');
    if (Math.max(lower, least) > Math.min(upper, greatest)) return false;
    if (lower <= least && upper >= greatest) return true;
    this.starts.push(end);
    this.lower.push(lower > least ? lower : -Infinity);
    this.upper.push(upper < greatest ? upper : Infinity);
    this.guards.push(guard);
    return true;
  }

  addGlobal(constraint: GlobalConstraint): void {
    this.checkLiteral(constraint.guard);
    for (const literal of literalsOf(constraint)) this.checkLiteral(literal);
    for (const { column, offset } of operandsOf(constraint)) {
      const size = Math.abs(offset) + (column === -1 ? 0 : this.use(column));
      const fits = Number.isInteger(offset) && size <= MAX_ACTIVITY / 4;
      demand(fits, `The operands of ${constraint.kind} are whole, and within ±2^50.`);
    }
    if (constraint.kind === 'circuit') {
      const { vertexCount, from, to, used } = constraint;
      const fits = (ends: Int32Array): boolean =>
        ends.length === used.length && ends.every((end) => end >= 0 && end < vertexCount);
      const isWhole = fits(from) && fits(to) && !used.includes(ALWAYS);
      demand(isWhole, 'Each arc of a circuit has a literal, and joins two of its vertices.');
    } else if (constraint.kind !== 'all-different') {
      const sizes = constraint.tasks.map(({ duration }) => duration);
      const loads = constraint.kind === 'cumulative' ? constraint.tasks.map((t) => t.demand) : [];
      if (constraint.kind === 'cumulative') loads.push(constraint.capacity);
      const isSigned = sizes.concat(loads).some(({ offset }) => offset < 0);
      demand(!isSigned, 'A duration, a demand or a capacity is never negative.');
      let load = 0;
      for (const { column, offset } of loads) load += offset + (this.ranges[column] ?? 0);
      demand(load <= MAX_ACTIVITY, 'The demands and the capacity add up to at most 2^52.');
    }
    this.globals.push(constraint);
  }

  build(variableCount: number): Structure | undefined {
    if (!this.hasIntegers && this.guards.length + this.globals.length === 0) return undefined;
    const ranges = new Float64Array(variableCount).fill(1);
    ranges.set(this.ranges.subarray(0, this.variableCount));
    const size = this.starts[this.guards.length];
    const rows = {
      starts: Int32Array.from(this.starts),
      columns: this.columns.slice(0, size),
      values: this.values.slice(0, size),
      lower: Float64Array.from(this.lower),
      upper: Float64Array.from(this.upper),
      guards: Int32Array.from(this.guards),
    };
    return { ranges, rows, globals: [...this.globals] };
  }

  /** Writes the row's terms from `start` on, a column once and none with 0, and returns their end. */
  private gather(row: Row, start: number): number {
    const { length } = row.columns;
    demand(start + length <= MAX_LITERALS, `Rows hold at most ${MAX_LITERALS} terms in all.`);
    this.columns = withRoom(this.columns, start + length);
    this.values = withRoom(this.values, start + length);
    const { columns, values } = this;
    let end = start;
    for (let i = 0; i < length; i++) {
      const column = row.columns[i];
      this.use(column);
      let place = this.places[column] - 1;
      if (place < start || place >= end || columns[place] !== column) {
        place = end++;
        this.places[column] = end;
        columns[place] = column;
        values[place] = 0;
      }
      values[place] += row.values[i];
      if (Number.isSafeInteger(row.values[i]) && Number.isSafeInteger(values[place])) continue;
      demand(false, `A coefficient is a whole number below 2^53, not ${row.values[i]}.`);
    }
    let kept = start;
    for (let i = start; i < end; i++) {
      columns[kept] = columns[i];
      values[kept] = values[i];
      if (values[i] !== 0) kept++;
    }
    return kept;
  }

  /** Returns the column's range, which from now on cannot change. */
  private use(column: number): number {
    const range = this.ranges[column] > 0 ? this.ranges[column] : this.rangeOf(column);
    if (column >= this.variableCount) this.variableCount = column + 1;
    this.places[column] ||= -1;
    return range;
  }

  private checkLiteral(literal: number): void {
    if (literal === ALWAYS) return;
    if (Number.isInteger(literal) && this.use(variableOf(literal)) === 1) return;
    demand(false, `${literal} is not a literal of a Boolean variable.`);
  }

  private reach(variable: number): void {
    if (!(Number.isInteger(variable) && variable >= 0 && variable < MAX_VARIABLES)) {
      demand(false, `${variable} is not one of the ${MAX_VARIABLES} variables allowed.`);
    }
    this.variableCount = Math.max(this.variableCount, variable + 1);
    const known = this.ranges.length;
    if (variable < known) return;
    this.ranges = withRoom(this.ranges, variable + 1).fill(1, known) as Float64Array;
    this.places = withRoom(this.places, variable + 1);
  }
}
