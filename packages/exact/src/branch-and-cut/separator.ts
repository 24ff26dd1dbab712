import { circuitRows } from '@pincer/constraints';
import type { Formula, Meter, Row } from '@pincer/core';
import { lift, type Program } from './program.js';
import { RowDraft } from './row-draft.js';
import type { RowPool } from './row-pool.js';

/** A row on the formula's columns, with whole numbers, that names no column twice. */
export type LazyRow = Omit<Row, 'guard'>;

/**
 * Gives the LP the rows of a global constraint as they are needed. It may miss any: a whole point
 * that fails the formula's own check is branched on.
 */
export interface Separator {
  /** Rows that every solution keeps, and that this point breaks. It counts its work on the meter. */
  separate(point: Float64Array, meter: Meter): Iterable<LazyRow>;
}

/** A separator for each of the formula's global constraints whose kind has one. */
export function separatorsOf({ structure }: Formula): Separator[] {
  const circuits = structure?.globals.filter((constraint) => constraint.kind === 'circuit') ?? [];
  return circuits.map((circuit) => ({
    separate: (point, meter) => circuitRows(circuit, point, meter),
  }));
}

const LEAST_VIOLATION = 1e-4;

/** Runs separators on the points of one program, whose columns are only some of the formula's. */
export class LazyRows {
  private readonly lifted: Float64Array;
  private readonly places: Int32Array;
  private readonly draft: RowDraft;

  constructor(
    private readonly separators: readonly Separator[],
    private readonly program: Program,
    private readonly meter: Meter,
  ) {
    this.lifted = new Float64Array(program.base.length);
    this.places = new Int32Array(program.base.length).fill(-1);
    for (const [column, origin] of program.origins.entries()) this.places[origin] = column;
    this.draft = new RowDraft(program.ranges);
  }

  /** Returns whether it added any row. */
  separate(point: Float64Array, pool: RowPool): boolean {
    const { lifted, places, draft, program, meter } = this;
    const before = pool.rows.count;
    lift(program, point, lifted);
    meter.add(lifted.length >> 2);
    for (const separator of this.separators) {
      for (const row of separator.separate(lifted, meter)) {
        const { columns, values, lower = -Infinity, upper = Infinity } = row;
        let activity = 0;
        draft.begin(lower, upper);
        for (let i = 0; i < columns.length; i++) {
          activity += values[i] * lifted[columns[i]];
          draft.shift(values[i] * program.base[columns[i]]);
          if (places[columns[i]] >= 0) draft.push(places[columns[i]], values[i]);
        }
        const isViolated = Math.max(lower - activity, activity - upper) > LEAST_VIOLATION;
        if (isViolated && draft.tighten()) pool.add(draft);
        meter.add(10 + columns.length);
      }
    }
    return pool.rows.count > before;
  }
}
