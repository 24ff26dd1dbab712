import {
  ALWAYS,
  type FormulaBuilder,
  gcd,
  literalOf,
  MAX_ACTIVITY,
  negate,
  type Row,
} from '@pincer/core';

/** A row whose whole numbers may be of any size. */
export interface WideRow {
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number | bigint>;
  readonly lower?: number | bigint;
  readonly upper?: number | bigint;
  readonly guard?: number;
}

/** Sets the columns that a split row added, from the values of the others. */
export type Completion = (values: Float64Array) => void;

interface WideTerm {
  readonly column: number;
  readonly value: bigint;
  readonly range: bigint;
}

/** Coefficients and integers are cut into limbs of this many bits, which an LP can still handle. */
const LIMB_BITS = 18n;
const BASE = 1n << LIMB_BITS;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** An integer of a large range as a sum of limbs, so that a limb times a limb stays small. */
function limbsOf(builder: FormulaBuilder, term: WideTerm, steps: Completion[]): WideTerm[] {
  if (term.range < BASE) return [term];
  const limbs: WideTerm[] = [];
  const row = { columns: [term.column], values: [-1], lower: 0, upper: 0 };
  for (let place = 1n; place <= term.range; place *= BASE) {
    const range = term.range / place < BASE ? term.range / place : BASE - 1n;
    const column = builder.addInteger(Number(range));
    limbs.push({ column, value: term.value * place, range });
    row.columns.push(column);
    row.values.push(Number(place));
    steps.push((values) => {
      values[column] = Number((BigInt(values[term.column]) / place) % BASE);
    });
  }
  builder.addRow(row);
  return limbs;
}

/**
 * Σ terms ≤ bound by long addition: each limb's sum, less the bound's limb, is rounded up into a
 * carry for the next. Weighted by their places, the rows add up to the original, and the least
 * carries keep them whenever it holds. Only the last can fail, so only it needs the guard.
 */
function addInLimbs(
  builder: FormulaBuilder,
  terms: readonly WideTerm[],
  { bound, guard }: { bound: bigint; guard: number },
  steps: Completion[],
): void {
  // A negative term counts down from its range, which makes every limb's sum positive.
  let room = bound;
  for (const { value, range } of terms) if (value < 0n) room -= value * range;
  if (room < 0n) return void builder.addRow({ columns: [], values: [], lower: 1, guard });
  const mostCarry = Number(terms.reduce((sum, { range }) => sum + range, 0n));
  let carry: number[] = [];
  for (let place = 1n; ; place *= BASE) {
    const isLast = terms.every(({ value }) => magnitude(value) < place * BASE);
    const limbs = terms.map(({ value }) => (value / place) % BASE);
    let upper = isLast ? room / place : (room / place) % BASE;
    for (const [i, limb] of limbs.entries()) if (limb < 0n) upper += limb * terms[i].range;
    const columns = terms.map(({ column }) => column).concat(carry);
    const values = limbs.map(Number).concat(carry.map(() => 1));
    if (isLast) {
      builder.addRow({ columns, values, upper: Number(upper), guard });
      return;
    }
    const next = builder.addInteger(mostCarry);
    carry = [next];
    builder.addRow({
      columns: [...columns, next],
      values: [...values, -Number(BASE)],
      upper: Number(upper),
    });
    steps.push((known) => {
      const sum = columns.reduce((total, column, i) => total + values[i] * known[column], 0);
      known[next] = Math.max(0, Math.ceil((sum - Number(upper)) / Number(BASE)));
    });
  }
}

/** The clause that says the same, if the row rules out just one assignment of Boolean columns. */
function clauseOf(builder: FormulaBuilder, row: Required<Row>): number[] | undefined {
  const { columns, values, lower, upper, guard } = row;
  let least = 0;
  let greatest = 0;
  let lightest = Infinity;
  for (let i = 0; i < columns.length; i++) {
    if (values[i] === 0 || builder.rangeOf(columns[i]) > 1) return undefined;
    if (values[i] < 0) least += values[i];
    else greatest += values[i];
    lightest = Math.min(lightest, Math.abs(values[i]));
  }
  const isNotLeast = upper >= greatest && lower > least && lower <= least + lightest;
  const isNotGreatest = lower <= least && upper < greatest && upper >= greatest - lightest;
  if (!isNotLeast && !isNotGreatest) return undefined;
  const clause = Array.from(columns, (column, i) =>
    literalOf(column, values[i] < 0 === isNotLeast),
  );
  return guard === ALWAYS ? clause : clause.concat(negate(guard));
}

/** Adds a row that doubles hold exactly, as a clause if it is one. */
function addNarrowRow(builder: FormulaBuilder, row: WideRow, values: number[]): void {
  // A side too large for a double to hold lies beyond every sum, rounded or not.
  const [lower, upper] = [Number(row.lower ?? -Infinity), Number(row.upper ?? Infinity)];
  const narrow = { columns: row.columns, values, lower, upper, guard: row.guard ?? ALWAYS };
  const clause = clauseOf(builder, narrow);
  if (clause) builder.addHard(clause);
  else builder.addRow(narrow);
}

function floorOf(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/**
 * Adds any row exactly: as a clause if it is one, and split into several if it is too wide for
 * doubles. Integers in such a row must have ranges up to 2^50.
 */
export function addWideRow(builder: FormulaBuilder, row: WideRow): Completion | undefined {
  const values = new Array<number>(row.values.length);
  let activity = 0;
  for (let i = 0; i < values.length; i++) {
    values[i] = Number(row.values[i]);
    activity += Math.abs(values[i]) * builder.rangeOf(row.columns[i]);
  }
  if (activity <= MAX_ACTIVITY) return void addNarrowRow(builder, row, values);

  const exact = Array.from(row.values, BigInt);
  const divisor = exact.reduce((common, value) => gcd(common, magnitude(value)), 0n);
  const boundOf = (side: number | bigint | undefined, sign: bigint): bigint | undefined =>
    side === undefined || side === -Infinity || side === Infinity
      ? undefined
      : floorOf(sign * BigInt(side), divisor);
  const [above, below] = [boundOf(row.upper, 1n), boundOf(row.lower, -1n)];
  if (divisor > 1n) {
    const reduced = exact.map((value) => value / divisor);
    return addWideRow(builder, { ...row, values: reduced, upper: above, lower: below && -below });
  }
  const steps: Completion[] = [];
  const terms = exact.flatMap((value, i) => {
    const column = row.columns[i];
    return limbsOf(builder, { column, value, range: BigInt(builder.rangeOf(column)) }, steps);
  });
  const { guard = ALWAYS } = row;
  if (above !== undefined) addInLimbs(builder, terms, { bound: above, guard }, steps);
  const opposites = terms.map((term) => ({ ...term, value: -term.value }));
  if (below !== undefined) addInLimbs(builder, opposites, { bound: below, guard }, steps);
  return (known) => {
    for (const step of steps) step(known);
  };
}
