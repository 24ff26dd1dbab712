import {
  type Context,
  costOf,
  isSatisfied,
  linearCostOf,
  type Meter,
  rangesOf,
  readColumns,
  type Solution,
  sizeOf,
  writeColumns,
} from '@pincer/core';
import { lift, limitBelow, type Program } from './program.js';

/** The board's best solution, whichever stage found it, as seen from one program. */
export class PrimalBound {
  private seen: Solution | undefined;
  private knownLimit = Infinity;
  private knownPoint: Float64Array | undefined;

  constructor(
    private readonly context: Context,
    private readonly program: Program,
    private readonly meter: Meter,
  ) {}

  /** A point can be better only if its costs·x is at most this. */
  get limit(): number {
    this.refresh();
    return this.knownLimit;
  }

  /** Its value in each column. These may lie outside the ranges. */
  get point(): Float64Array | undefined {
    this.refresh();
    if (!this.seen || this.knownPoint) return this.knownPoint;
    const { formula } = this.context;
    const { assignment } = this.seen;
    const { longerClauses } = linearCostOf(formula);
    const values = readColumns(rangesOf(formula), assignment);
    const valueAt = (origin: number): number =>
      origin < values.length
        ? values[origin]
        : Number(!isSatisfied(formula, longerClauses[origin - values.length], assignment));
    const { origins, base } = this.program;
    this.knownPoint = Float64Array.from(origins, (origin) => valueAt(origin) - base[origin]);
    this.meter.add(2 * base.length + 5 * origins.length);
    return this.knownPoint;
  }

  /** Offers a whole point within the ranges. Returns whether it keeps every constraint. */
  offer(point: Float64Array): boolean {
    const { context, program, meter } = this;
    const { rows, base } = program;
    meter.add(rows.count + (rows.entryCount >> 2));
    for (let row = 0; row < rows.count; row++) {
      const activity = rows.activity(row, point);
      if (activity < rows.lower[row] || activity > rows.upper[row]) return false;
    }
    const { formula } = context;
    const values = new Float64Array(base.length);
    lift(program, point, values);
    const assignment = writeColumns(
      rangesOf(formula),
      values,
      new Uint8Array(formula.variableCount),
    );
    const cost = costOf(formula, assignment);
    meter.add(200 + base.length + sizeOf(formula));
    if (cost === undefined) return false;
    if (!context.best || cost < context.best.cost) context.offer(assignment);
    return true;
  }

  private refresh(): void {
    const { best } = this.context;
    if (!best || best === this.seen) return;
    this.seen = best;
    this.knownLimit = limitBelow(this.program, best.cost);
    this.knownPoint = undefined;
  }
}
