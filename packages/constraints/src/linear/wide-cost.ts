import { negate } from '@pincer/core';
import type { CostTerms } from '../engine/cost-terms.js';
import type { Engine, Watcher } from '../engine/engine.js';
import { minus, type Point, type Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';

/** As with a row, a bound that keeps moving at one level is left to branching. */
const MAX_DEPTH = 50;

/**
 * Bounds on a cost too wide for doubles, each under a guard. It sums from scratch in `bigint`. A cue
 * is limit·(terms + 1) + the index of the term pushed, where the last index stands for the guard.
 */
export class WideCost implements Propagator {
  readonly isCostly = true;
  private readonly limits: { readonly guard: number; readonly room: bigint }[] = [];
  private readonly watcher: Watcher;
  private readonly stride: number;

  constructor(
    private readonly engine: Engine,
    private readonly terms: CostTerms,
  ) {
    this.stride = terms.literals.length + terms.integers.length + 1;
    this.watcher = engine.addPropagator(this);
    for (const { literal } of terms.literals) this.watcher.onTrue(literal);
    for (const { integer } of terms.integers) this.watcher.onLower(integer);
  }

  /** Where the guard, which is unassigned, is true, the terms add up to at most `room`. */
  limit(guard: number, room: bigint): void {
    this.limits.push({ guard, room });
    this.watcher.onTrue(guard);
  }

  propagate(): boolean {
    const { limits, stride } = this;
    const { domains, meter } = this.engine;
    const { literals, integers } = this.terms;
    let tightest = -1;
    for (const [i, { guard, room }] of limits.entries()) {
      if (domains.isTrue(guard) && (tightest < 0 || room < limits[tightest].room)) tightest = i;
    }
    meter.add(limits.length);
    if (tightest < 0) return true;
    meter.add(4 * stride);
    let slack = limits[tightest].room;
    for (const { literal, weight } of literals) if (domains.isTrue(literal)) slack -= weight;
    for (const { integer, weight, base } of integers) {
      slack -= weight * BigInt(domains.lower(integer) - base);
    }
    let cue = tightest * stride;
    if (slack < 0n) return domains.setTrue(negate(limits[tightest].guard), cue + stride - 1);
    for (const { literal, weight } of literals) {
      if (weight > slack && !domains.isTrue(literal)) domains.setTrue(negate(literal), cue);
      cue++;
    }
    for (const { integer, weight } of integers) {
      const upper = domains.lower(integer) + Number(slack / weight);
      const isCreeping = domains.integers.depthOf(minus(integer)) >= MAX_DEPTH;
      if (!isCreeping && !domains.setUpper(integer, upper, cue)) return false;
      cue++;
    }
    return true;
  }

  explain(cue: number, reason: Reason): void {
    const { literals, integers } = this.terms;
    const pushed = cue % this.stride;
    if (pushed < this.stride - 1) reason.addLiteral(this.limitOf(cue).guard);
    for (const { literal } of literals) if (reason.wasTrue(literal)) reason.addLiteral(literal);
    for (const [i, { integer }] of integers.entries()) {
      if (literals.length + i !== pushed) reason.addAtLeast(integer, reason.lowerThen(integer));
    }
    this.engine.meter.add(this.stride);
  }

  holds(point: Point, cue = 0): boolean {
    const { guard, room } = this.limitOf(cue);
    let sum = 0n;
    for (const { literal, weight } of this.terms.literals) if (point.isTrue(literal)) sum += weight;
    for (const { integer, weight, base } of this.terms.integers) {
      sum += weight * BigInt(point.valueOf(integer) - base);
    }
    return sum <= room || !point.isTrue(guard);
  }

  private limitOf(cue: number): { readonly guard: number; readonly room: bigint } {
    return this.limits[Math.floor(cue / this.stride)];
  }
}
