import { type Meter, negate, variableOf } from '@pincer/core';
import { IntStack, resized, type Trail } from '@pincer/sat';
import { BY_LITERAL, type IntegerTrail, NONE } from './integer-trail.js';
import type { Literals } from './literals.js';
import type { Integer, Propagator } from './propagator.js';
import { Reason } from './reason.js';

/** In place of a propagator: the reason was given at once, and the cue is its place in the store. */
export const STORED = -2;

/** Turns reasons into clauses. A bound that has no literal is replaced by its own reason. */
export class Explainer {
  /** The stored reasons, each after a header that holds its size and the trail's size then. */
  private readonly store: Reason;
  private readonly storeStarts = new IntStack();
  /** The entries still to be replaced, in rising order. */
  private readonly pending = new IntStack();
  private needs: Float64Array = new Float64Array(0);
  private isPending: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly trail: Trail,
    private readonly integers: IntegerTrail,
    private readonly literals: Literals,
    private readonly reason: Reason,
    private readonly propagators: readonly Propagator[],
    private readonly meter: Meter,
  ) {
    this.store = new Reason(trail, integers);
  }

  /** Moves the reason into the store, and returns its place. */
  keep(): number {
    const { store, reason } = this;
    const start = store.size;
    this.storeStarts.push(start);
    store.add(reason.size, this.trail.trailSize);
    for (let i = 0; i < reason.size; i++) store.add(reason.keys[i], reason.bounds[i]);
    this.meter.add(reason.size);
    reason.size = 0;
    return start;
  }

  /** Drops the reasons that were stored when the solver's trail was longer than this. */
  backtrack(trailSize: number): void {
    const { store, storeStarts } = this;
    while (
      storeStarts.size > 0 &&
      store.bounds[storeStarts.items[storeStarts.size - 1]] > trailSize
    ) {
      store.size = storeStarts.items[--storeStarts.size];
    }
  }

  /** Adds to the reason the premises of an entry, which need only show the bound `needed`. */
  recall(entry: number, needed: number): void {
    const { reason, store } = this;
    const cause = this.integers.causes[entry];
    const cue = this.integers.cues[entry];
    if (cause === STORED) {
      for (let i = cue + 1; i <= cue + store.keys[cue]; i++)
        reason.add(store.keys[i], store.bounds[i]);
    } else {
      reason.rewindTo(entry);
      this.propagators[cause].explain?.(cue, reason, needed);
    }
  }

  /** Empties the reason into a clause, on the first `position` literals of the solver's trail. */
  writeClause(position: number, clause: IntStack): void {
    const { reason, pending } = this;
    const { levels } = this.trail;
    for (;;) {
      for (let i = 0; i < reason.size; i++) {
        const key = reason.keys[i];
        const literal = key >= 0 ? key : this.literalFor(~key, reason.bounds[i], position);
        if (literal !== NONE && levels[variableOf(literal)] > 0) clause.push(negate(literal));
      }
      this.meter.add(4 + reason.size);
      reason.size = 0;
      if (pending.size === 0) return;
      // A reason names only earlier entries, so the latest has heard all that is needed of it.
      const entry = pending.items[--pending.size];
      this.isPending[entry] = 0;
      this.recall(entry, this.needs[entry]);
    }
  }

  /** A true literal that implies x ≥ bound. Without one, the entry that showed it becomes pending. */
  private literalFor(integer: Integer, bound: number, position: number): number {
    const { integers, literals } = this;
    if (bound <= integers.rootLowers[integer]) return NONE;
    let entry = integers.latest[integer];
    while (integers.before[entry] >= bound) entry = integers.previous[entry];
    this.meter.add(6);
    const weakest = literals.weakestFrom(integer, bound);
    const isImplied = weakest !== NONE && literals.boundOf(weakest) <= integers.after[entry];
    if (isImplied && this.reason.isBefore(weakest, position)) return weakest;
    if (integers.causes[entry] === BY_LITERAL) return integers.cues[entry];
    this.postpone(entry, bound);
    return NONE;
  }

  private postpone(entry: number, bound: number): void {
    if (entry >= this.needs.length) {
      this.needs = resized(this.needs, this.integers.integers.length);
      this.isPending = resized(this.isPending, this.needs.length);
    }
    if (this.isPending[entry] === 1) {
      this.needs[entry] = Math.max(this.needs[entry], bound);
      return;
    }
    this.isPending[entry] = 1;
    this.needs[entry] = bound;
    this.pending.push(entry);
    const { items, size } = this.pending;
    let place = size - 1;
    for (; place > 0 && items[place - 1] > entry; place--) items[place] = items[place - 1];
    items[place] = entry;
    this.meter.add((size - place) >> 2);
  }
}
