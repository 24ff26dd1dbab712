import { resized, type Trail } from '@pincer/sat';
import { type Integer, minus } from './propagator.js';

export const NONE = -1;
/** In place of a propagator: the bound is that of a true literal, which is the entry's cue. */
export const BY_LITERAL = -1;

/**
 * The bounds of the integers, and a trail with an entry for each inference. A bound needs no
 * literal, as in Perron and Didier's CP-SAT: conflict analysis replaces it by its reason.
 */
export class IntegerTrail {
  /** Twice the number of integers, since each has a negation. */
  count = 0;
  lowers: Float64Array = new Float64Array(16);
  /** The lower bounds at level 0. */
  rootLowers: Float64Array = new Float64Array(16);
  /** The last entry of each integer, or `NONE`. */
  latest: Int32Array = new Int32Array(16);

  size = 0;
  /** By entry: the integer whose lower bound rose, or `NONE` where a literal was inferred. */
  integers: Int32Array = new Int32Array(64);
  before: Float64Array = new Float64Array(64);
  after: Float64Array = new Float64Array(64);
  /** The entry before it on the same integer, or `NONE`. */
  previous: Int32Array = new Int32Array(64);
  /** How often the integer's bound has risen at this entry's level. */
  depths: Int32Array = new Int32Array(64);
  /** The index of the propagator, or `BY_LITERAL`. */
  causes: Int32Array = new Int32Array(64);
  cues: Int32Array = new Int32Array(64);
  /** The size of the solver's trail at the time. */
  positions: Int32Array = new Int32Array(64);

  constructor(private readonly trail: Trail) {}

  addInteger(lower: number, upper: number): Integer {
    const integer = this.count;
    this.count += 2;
    if (this.count > this.lowers.length) {
      this.lowers = resized(this.lowers, 2 * this.count);
      this.rootLowers = resized(this.rootLowers, 2 * this.count);
      this.latest = resized(this.latest, 2 * this.count);
    }
    this.lowers[integer] = this.rootLowers[integer] = lower;
    this.lowers[minus(integer)] = this.rootLowers[minus(integer)] = -upper;
    this.latest[integer] = this.latest[minus(integer)] = NONE;
    return integer;
  }

  addEntry(cause: number, cue: number): number {
    if (this.size === this.integers.length) this.grow(2 * this.size);
    const entry = this.size++;
    this.integers[entry] = NONE;
    this.causes[entry] = cause;
    this.cues[entry] = cue;
    this.positions[entry] = this.trail.trailSize;
    return entry;
  }

  raise(integer: Integer, bound: number, cause: number, cue: number): number {
    const entry = this.addEntry(cause, cue);
    this.integers[entry] = integer;
    this.before[entry] = this.lowers[integer];
    this.after[entry] = bound;
    this.previous[entry] = this.latest[integer];
    this.depths[entry] = this.depthOf(integer) + 1;
    this.latest[integer] = entry;
    this.lowers[integer] = bound;
    if (this.trail.level === 0) this.rootLowers[integer] = bound;
    return entry;
  }

  /** How often the integer's lower bound has risen at the current level. */
  depthOf(integer: Integer): number {
    const entry = this.latest[integer];
    if (entry === NONE) return 0;
    const { level, levelStart } = this.trail;
    return level === 0 || this.positions[entry] > levelStart ? this.depths[entry] : 0;
  }

  /** The integer's last entry before `time`, or `NONE`. */
  entryBefore(integer: Integer, time: number): number {
    let entry = this.latest[integer];
    while (entry >= time) entry = this.previous[entry];
    return entry;
  }

  /** The number of entries that were made while the solver's trail had at most this size. */
  sizeAt(trailSize: number): number {
    let { size } = this;
    while (size > 0 && this.positions[size - 1] > trailSize) size--;
    return size;
  }

  /** Drops the entries from `size` on. With `keepsBounds`, which is for level 0, only the entries. */
  shrink(size: number, keepsBounds = false): void {
    const { integers, lowers, latest, before, previous } = this;
    for (let entry = this.size - 1; entry >= size; entry--) {
      const integer = integers[entry];
      if (integer === NONE) continue;
      if (!keepsBounds) lowers[integer] = before[entry];
      latest[integer] = previous[entry];
    }
    this.size = size;
  }

  private grow(capacity: number): void {
    this.integers = resized(this.integers, capacity);
    this.before = resized(this.before, capacity);
    this.after = resized(this.after, capacity);
    this.previous = resized(this.previous, capacity);
    this.depths = resized(this.depths, capacity);
    this.causes = resized(this.causes, capacity);
    this.cues = resized(this.cues, capacity);
    this.positions = resized(this.positions, capacity);
  }
}
