import { variableOf } from '@pincer/core';
import { resized, type Trail } from '@pincer/sat';
import { type IntegerTrail, NONE } from './integer-trail.js';
import { type Integer, minus } from './propagator.js';

/** A list of true literals and bounds, and a view of the domains at the inference that they imply. */
export class Reason {
  size = 0;
  /** A literal, or ~x for the bound x ≥ bounds[i]. */
  keys: Int32Array = new Int32Array(16);
  bounds: Float64Array = new Float64Array(16);
  /** By variable: its place on the solver's trail. It is stale until the engine has seen it there. */
  places: Int32Array = new Int32Array(0);
  /** The sizes of the two trails at the inference. */
  private time = 0;
  private position = 0;

  constructor(
    private readonly trail: Trail,
    private readonly integers: IntegerTrail,
  ) {}

  addLiteral(literal: number): this {
    return this.add(literal, 0);
  }

  /** Adds the premise x ≥ bound. The weaker the bound, the more general the learnt clause. */
  addAtLeast(integer: Integer, bound: number): this {
    return this.add(~integer, bound);
  }

  addAtMost(integer: Integer, bound: number): this {
    return this.add(~minus(integer), -bound);
  }

  add(key: number, bound: number): this {
    if (this.size === this.keys.length) {
      this.keys = resized(this.keys, 2 * this.size);
      this.bounds = resized(this.bounds, 2 * this.size);
    }
    this.keys[this.size] = key;
    this.bounds[this.size++] = bound;
    return this;
  }

  /** In `explain`: whether the literal was true before the inference. */
  wasTrue(literal: number): boolean {
    return this.trail.values[literal] > 0 && this.isBefore(literal, this.position);
  }

  /** In `explain`: the lower bound just before the inference. */
  lowerThen(integer: Integer): number {
    const { integers } = this;
    const entry = integers.entryBefore(integer, this.time);
    return entry === NONE ? integers.rootLowers[integer] : integers.after[entry];
  }

  upperThen(integer: Integer): number {
    return -this.lowerThen(minus(integer));
  }

  /** Whether the engine has seen the literal among the first `position` of the solver's trail. */
  isBefore(literal: number, position: number): boolean {
    const place = this.places[variableOf(literal)];
    return place < position && this.trail.trail[place] === literal;
  }

  /** Views the domains as they were before an entry, or as they are, for the entry to come. */
  rewindTo(entry: number): void {
    const { integers } = this;
    this.time = entry;
    this.position = entry < integers.size ? integers.positions[entry] : this.trail.trailSize;
  }
}
