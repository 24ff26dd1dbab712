import { gcd, type Meter } from '@pincer/core';
import type { Domains } from '../engine/domains.js';
import { NONE } from '../engine/integer-trail.js';
import { type Integer, minus } from '../engine/propagator.js';
import type { Rows } from './rows.js';

/** Σ weight·(x − lower(x)) ≤ slack, with positive weights. */
interface Cut {
  readonly weights: Map<Integer, bigint>;
  slack: bigint;
}

/** An integer counts as part of the cycle when a bound has moved this often at this level. */
const MOVING_DEPTH = 3;
/** The sum goes back this many rounds of the cycle. */
const ROUNDS = 2;
/** A cut is used when it moves the bound this many times as far as the last round did. */
const LEAST_GAIN = 4;
/** After a try that fails, the search does this many times its work before the next. */
const BACK_OFF = 10;
const MAX_WEIGHT = 2n ** 128n;

/**
 * Ends the creep of bounds round a cycle, as with a < b and b < a over a wide range. It adds up the
 * rows behind the last pushes so that the pushed integers cancel, and rounds each sum down, as in
 * Nieuwenhuis, "The IntSat Method for Integer Linear Programming".
 */
export class CycleCut {
  /** The rows of the last sum. */
  summed: number[] = [];
  private nextTryAt = 0;

  constructor(
    private readonly domains: Domains,
    private readonly rows: Rows,
    private readonly meter: Meter,
  ) {}

  /** For an integer whose lower bound a row has just raised. Returns false on a conflict. */
  shortcut(target: Integer): boolean {
    const { meter, domains } = this;
    if (meter.total < this.nextTryAt) return true;
    const before = meter.total;
    const cut = this.sumCycle(target);
    if (!cut) {
      this.nextTryAt = meter.total + BACK_OFF * (meter.total - before);
      return true;
    }
    this.addPremises(cut, minus(target));
    if (cut.slack < 0n) return domains.fail();
    const room = Number(cut.slack / (cut.weights.get(minus(target)) as bigint));
    return domains.setLower(target, domains.upper(target) - room);
  }

  /** A cut that fails or moves the target far, if there is one. */
  private sumCycle(target: Integer): Cut | undefined {
    const { integers } = this.domains;
    let time = integers.latest[target];
    let earliest = time;
    for (let round = 0; round < ROUNDS; round++) earliest = integers.previous[earliest];
    const step = integers.after[time] - integers.before[time];
    const wanted = this.widthOf(target) - LEAST_GAIN * step;
    this.summed = [];
    const cut = this.cutOf(time);
    for (;;) {
      time = this.latestPush(cut, target, time);
      if (time < earliest) return undefined;
      const pushed = integers.integers[time];
      this.eliminate(cut, pushed, this.cutOf(time));
      const weight = cut.weights.get(minus(target));
      if (cut.slack < 0n || (weight && cut.slack / weight < wanted)) return cut;
      if (weight && weight > MAX_WEIGHT) return undefined;
    }
  }

  /** The last entry before `time` in which a row raised a term of the cut, or `NONE`. */
  private latestPush(cut: Cut, target: Integer, time: number): number {
    const { integers, running } = this.domains;
    let latest = NONE;
    for (const integer of cut.weights.keys()) {
      if (integer >> 1 === target >> 1) continue;
      const entry = integers.entryBefore(integer, time);
      if (entry > latest && integers.causes[entry] === running) latest = entry;
    }
    return latest;
  }

  /** The row behind an entry, with the terms that do not move taken at their present bounds. */
  private cutOf(entry: number): Cut {
    const { domains } = this;
    const { starts, middles, keys, weights, bounds, rowOf } = this.rows;
    const term = domains.integers.cues[entry];
    const row = rowOf[term];
    this.summed.push(row);
    const cut = { weights: new Map<Integer, bigint>(), slack: 0n };
    let slack = bounds[row];
    for (let i = starts[row]; i < middles[row]; i++)
      if (domains.isTrue(keys[i])) slack -= weights[i];
    for (let i = middles[row]; i < starts[row + 1]; i++) {
      slack -= weights[i] * domains.lower(keys[i]);
      if (i === term || this.isMoving(keys[i])) cut.weights.set(keys[i], BigInt(weights[i]));
    }
    cut.slack = BigInt(slack);
    this.meter.add(30 + 2 * (starts[row + 1] - starts[row]));
    this.round(cut);
    return cut;
  }

  /** Adds multiples of the two, so that `pushed` cancels against its negation in `other`. */
  private eliminate(cut: Cut, pushed: Integer, other: Cut): void {
    const { weights } = cut;
    const ownFactor = other.weights.get(minus(pushed)) as bigint;
    const otherFactor = weights.get(pushed) as bigint;
    for (const [integer, weight] of weights) weights.set(integer, weight * ownFactor);
    cut.slack = cut.slack * ownFactor + other.slack * otherFactor;
    for (const [integer, unscaled] of other.weights) {
      const weight = unscaled * otherFactor + (weights.get(integer) ?? 0n);
      const opposite = weights.get(minus(integer)) ?? 0n;
      // (x − lower) + (upper − x) is the width of the domain.
      const shared = weight < opposite ? weight : opposite;
      cut.slack -= shared * BigInt(this.widthOf(integer));
      weights.delete(integer);
      weights.delete(minus(integer));
      if (weight > shared) weights.set(integer, weight - shared);
      if (opposite > shared) weights.set(minus(integer), opposite - shared);
    }
    this.round(cut);
  }

  private round(cut: Cut): void {
    let divisor = 0n;
    for (const weight of cut.weights.values()) divisor = gcd(weight, divisor);
    this.meter.add(30 * cut.weights.size);
    if (divisor <= 1n || cut.slack < 0n) return;
    for (const [integer, weight] of cut.weights) cut.weights.set(integer, weight / divisor);
    cut.slack /= divisor;
  }

  /** The guards and the terms that were taken at their bounds, and those left in the cut. */
  private addPremises(cut: Cut, output: Integer): void {
    const { domains } = this;
    const { reason } = domains;
    const { starts, middles, keys, guards } = this.rows;
    for (const row of this.summed) {
      reason.addLiteral(guards[row]);
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        const key = keys[i];
        if (i < middles[row]) {
          if (domains.isTrue(key)) reason.addLiteral(key);
        } else if (!this.isMoving(key)) reason.addAtLeast(key, domains.lower(key));
      }
    }
    for (const integer of cut.weights.keys()) {
      if (integer !== output || cut.slack < 0n) reason.addAtLeast(integer, domains.lower(integer));
    }
  }

  private isMoving(integer: Integer): boolean {
    const { integers } = this.domains;
    return Math.max(integers.depthOf(integer), integers.depthOf(minus(integer))) >= MOVING_DEPTH;
  }

  private widthOf(integer: Integer): number {
    return this.domains.upper(integer) - this.domains.lower(integer);
  }
}
