import { type Meter, type Task, withRoom } from '@pincer/core';
import { LpRows, type Simplex } from '@pincer/simplex';
import type { Program } from './program.js';
import type { RowDraft } from './row-draft.js';

/** A program with more rows than this starts with only its equalities in the LP. */
const FEW_ROWS = 60;
const LEAST_VIOLATION = 1e-6;
const LEAST_BATCH = 200;
/** A row leaves the LP after this many solves in a row have left it slack. */
const MOST_IDLE_SOLVES = 40;
const OUTSIDE = -1;

/** The program's rows, then all cuts. The LP holds only those that have lately mattered. */
export class RowPool {
  readonly rows = new LpRows();
  /** The pool's row for each row of the LP. */
  readonly active: number[] = [];
  private places: Int32Array = new Int32Array(0);
  private norms: Float64Array = new Float64Array(0);
  private readonly idleSolves: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly simplex: Simplex,
    private readonly meter: Meter,
  ) {}

  *load(): Task {
    const { rows, meter, program } = this;
    for (const given of [program.rows, program.cuts]) {
      for (let row = 0; row < given.count; row++) {
        const added = this.register(rows.addFrom(given, row));
        if (this.isPermanent(added) || given === program.cuts) this.activate(added);
        if (meter.add(5 + given.starts[row + 1] - given.starts[row])) yield meter.take();
      }
    }
  }

  /** Adds a row that every better solution keeps. */
  add(draft: RowDraft): void {
    this.activate(this.register(draft.addTo(this.rows)));
  }

  /** Brings the most violated rows into the LP, and returns whether there were any. */
  activateViolated(): boolean {
    const { rows, places, norms, simplex } = this;
    if (this.active.length === rows.count) return false;
    const violated: { row: number; distance: number }[] = [];
    for (let row = 0; row < rows.count; row++) {
      if (places[row] !== OUTSIDE) continue;
      const activity = rows.activity(row, simplex.values);
      const excess = Math.max(rows.lower[row] - activity, activity - rows.upper[row]);
      const distance = excess / norms[row];
      if (distance > LEAST_VIOLATION) violated.push({ row, distance });
    }
    const entries = rows.entryCount - simplex.rows.entryCount;
    this.meter.add((rows.count >> 1) + (entries >> 3) + 10 * violated.length);
    const batch = Math.max(LEAST_BATCH, this.active.length);
    if (violated.length > batch) violated.sort((a, b) => b.distance - a.distance).length = batch;
    for (const { row } of violated) this.activate(row);
    return violated.length > 0;
  }

  /** Counts a solve, and drops the idle rows once they are enough to pay for new factors. */
  age(): void {
    const { active, idleSolves, simplex } = this;
    let idle = 0;
    for (let row = 0; row < active.length; row++) {
      idleSolves[row] = simplex.isTight(row) ? 0 : idleSolves[row] + 1;
      if (idleSolves[row] > MOST_IDLE_SOLVES && !this.isPermanent(active[row])) idle++;
    }
    this.meter.add(active.length >> 1);
    if (8 * idle > active.length) this.deactivate((row) => idleSolves[row] > MOST_IDLE_SOLVES);
  }

  /** Takes the chosen rows out of the LP. They come back when they are violated. */
  deactivate(isChosen: (lpRow: number) => boolean): void {
    const { active, idleSolves, places } = this;
    const isRemoved = new Uint8Array(active.length);
    let kept = 0;
    for (let row = 0; row < active.length; row++) {
      isRemoved[row] = Number(isChosen(row) && !this.isPermanent(active[row]));
      places[active[row]] = isRemoved[row] ? OUTSIDE : kept;
      if (isRemoved[row]) continue;
      idleSolves[kept] = idleSolves[row];
      active[kept++] = active[row];
    }
    if (kept === active.length) return;
    active.length = idleSolves.length = kept;
    this.simplex.removeRows(isRemoved);
  }

  /** Forgets the rows from `first` on that are not in the LP. It spoils every saved basis. */
  forgetInactive(first: number): void {
    const { rows, places, norms } = this;
    const isRemoved = new Uint8Array(rows.count);
    for (let row = first, kept = first; row < rows.count; row++) {
      isRemoved[row] = Number(places[row] === OUTSIDE);
      if (isRemoved[row]) continue;
      this.active[places[row]] = kept;
      norms[kept] = norms[row];
      places[kept++] = places[row];
    }
    this.meter.add(rows.entryCount >> 2);
    rows.remove(isRemoved);
  }

  tightCuts(): LpRows {
    const cuts = new LpRows();
    for (const [lpRow, row] of this.active.entries()) {
      if (row >= this.program.rows.count && this.simplex.isTight(lpRow))
        cuts.addFrom(this.rows, row);
    }
    return cuts;
  }

  /** The basic columns, and the complement of each tight row's index in the pool. */
  saveBasis(): number[] {
    const { active, simplex } = this;
    const { basics } = simplex;
    const basis: number[] = [];
    for (let row = 0; row < active.length; row++) {
      if (basics[row] < this.program.ranges.length) basis.push(basics[row]);
      if (simplex.isTight(row)) basis.push(~active[row]);
    }
    this.meter.add(10 + active.length);
    return basis;
  }

  loadBasis(basis: readonly number[]): void {
    const { active, places } = this;
    for (const entry of basis) if (entry < 0 && places[~entry] === OUTSIDE) this.activate(~entry);
    const isTight = new Uint8Array(active.length);
    const basics: number[] = [];
    for (const entry of basis) {
      if (entry < 0) isTight[places[~entry]] = 1;
      else basics.push(entry);
    }
    for (let row = 0; row < active.length; row++) {
      if (!isTight[row]) basics.push(this.program.ranges.length + row);
    }
    this.simplex.setBasis(basics);
    this.meter.add(30 + 2 * active.length);
  }

  private isPermanent(row: number): boolean {
    const { count, lower, upper } = this.program.rows;
    return row < count && (count <= FEW_ROWS || lower[row] === upper[row]);
  }

  private register(row: number): number {
    const { starts, values } = this.rows;
    this.places = withRoom(this.places, row + 1);
    this.norms = withRoom(this.norms, row + 1);
    let squares = 0;
    for (let i = starts[row]; i < starts[row + 1]; i++) squares += values[i] * values[i];
    this.norms[row] = Math.sqrt(squares);
    this.places[row] = OUTSIDE;
    return row;
  }

  private activate(row: number): void {
    this.places[row] = this.active.length;
    this.active.push(row);
    this.idleSolves.push(0);
    this.simplex.addRow(this.rows, row);
  }
}
