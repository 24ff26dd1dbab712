import { type Formula, type Meter, type Random, type Row, rangesOf } from '@pincer/core';
import { type Incidence, listOf } from './incidence.js';
import type { Roles } from './roles.js';

/** Followers are freed up to this many constraints away from a free decision. */
const FOLLOWER_DEPTH = 3;

/** The part of a solution that one round of neighbourhood search may change. */
export class Selection {
  /** The free columns, in the order that they were freed. */
  readonly columns: number[] = [];
  /** Rows that hold in this round alone, such as precedences. The solution must satisfy them. */
  readonly rows: Row[] = [];
  /** The constraints on the free columns, once `close` has listed them. */
  readonly constraints: number[] = [];
  /** The solution's value for each column. */
  values: Float64Array = new Float64Array(0);
  /** How much to free, above 0 and up to 1. It adapts, so that about half the rounds are solved. */
  share = 1;
  /** Work that the search of this round needs beyond the usual. */
  extraWork = 0;
  private decisionCount = 0;
  private readonly freed: Uint8Array;
  private readonly listed: Uint8Array;

  constructor(
    readonly formula: Formula,
    readonly incidence: Incidence,
    readonly roles: Roles,
    readonly random: Random,
    readonly meter: Meter,
  ) {
    this.freed = new Uint8Array(formula.variableCount);
    this.listed = new Uint8Array(incidence.columnsOf.starts.length);
  }

  /** How many more decision columns make up the share. */
  get room(): number {
    return Math.ceil(this.share * this.roles.decisions.length) - this.decisionCount;
  }

  begin(values: Float64Array, share: number): void {
    for (const column of this.columns) this.freed[column] = 0;
    for (const constraint of this.constraints) this.listed[constraint] = 0;
    this.columns.length = this.rows.length = this.constraints.length = this.decisionCount = 0;
    this.values = values;
    this.share = share;
    this.extraWork = 0;
  }

  isFree(column: number): boolean {
    return this.freed[column] === 1;
  }

  /** Frees a column, with the other options of its choice. */
  free(column: number): void {
    this.meter.add(3);
    if (this.isFree(column)) return;
    this.add(column);
    const choice = this.roles.choices[column];
    if (choice >= 0)
      for (const option of listOf(this.incidence.columnsOf, choice)) this.add(option);
  }

  freeAll(): void {
    for (const [column, range] of rangesOf(this.formula).entries())
      if (range > 0) this.free(column);
  }

  /** Frees the followers near the free columns, and lists the constraints of all. */
  close(): void {
    const { columns, listed, meter } = this;
    const { columnsOf, constraintsOf } = this.incidence;
    const { isDecision } = this.roles;
    for (let next = 0, depth = 0; next < columns.length; depth++) {
      for (const end = columns.length; next < end; next++) {
        const column = columns[next];
        for (let i = constraintsOf.starts[column]; i < constraintsOf.starts[column + 1]; i++) {
          const constraint = constraintsOf.items[i];
          if (listed[constraint] === 1) continue;
          listed[constraint] = 1;
          this.constraints.push(constraint);
          if (depth >= FOLLOWER_DEPTH) continue;
          for (let j = columnsOf.starts[constraint]; j < columnsOf.starts[constraint + 1]; j++) {
            if (isDecision[columnsOf.items[j]] === 0) this.add(columnsOf.items[j]);
          }
          meter.add(2 + ((columnsOf.starts[constraint + 1] - columnsOf.starts[constraint]) >> 1));
        }
      }
    }
  }

  private add(column: number): void {
    if (this.isFree(column)) return;
    this.freed[column] = 1;
    this.columns.push(column);
    this.decisionCount += this.roles.isDecision[column];
  }
}
