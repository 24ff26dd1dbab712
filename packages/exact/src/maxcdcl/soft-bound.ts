import { negate, type Random, variableOf } from '@pincer/core';
import {
  type ExternalPropagator,
  IntStack,
  type Propagation,
  type SatSolver,
  type Trail,
} from '@pincer/sat';
import { LocalCores } from './local-cores.js';

/** The weight that lookahead finds is averaged over about this many successes. */
const MEMORY = 100;
/** Lookahead runs when the gap is within this many mean deviations of what it usually finds. */
const DEVIATIONS = 2;
/** Otherwise it runs once in this many nodes, to learn whether that has changed. */
const SAMPLING_INTERVAL = 50;

/**
 * Keeps the weight of the false soft literals below `limit`. A soft conflict is a node whose cost
 * and local cores reach the limit. Short of that, it hardens each literal whose weight would.
 */
export class SoftBound implements ExternalPropagator {
  readonly metrics = { lookaheads: 0, softConflicts: 0 };
  private limit = Infinity;
  private readonly trail: Trail;
  private readonly cores: LocalCores;
  /** By literal. */
  private readonly weights: Float64Array;
  private cost = 0;
  private scanned = 0;
  /** The false soft literals, and where each became so on the trail. */
  private readonly falsified = new IntStack();
  private readonly falsifiedAt = new IntStack();
  /** Each reason for hardening is its length and then its literals. */
  private readonly reasons = new IntStack();
  /** Pairs of the trail's size and the start of the reason that was stored then. */
  private readonly reasonsAt = new IntStack();
  private readonly reasonOf: Int32Array;
  private readonly isListed: Uint8Array;
  private usualWeight = 0;
  private deviation = 0;
  private successes = 0;
  /** Lookahead has failed on this branch with this gap, and is likely to until the gap narrows. */
  private gapAtFailure = Infinity;

  /** `softs` are the soft literals, heaviest first. Their weights add up exactly as doubles. */
  constructor(
    private readonly solver: SatSolver,
    private readonly softs: Int32Array,
    weightOf: (literal: number) => number,
    private readonly random: Random,
  ) {
    this.weights = new Float64Array(2 * solver.variableCount);
    for (const literal of softs) this.weights[literal] = weightOf(literal);
    this.reasonOf = new Int32Array(solver.variableCount);
    this.isListed = new Uint8Array(solver.variableCount);
    this.trail = solver.connect(this);
    this.cores = new LocalCores(this.trail, solver.lookahead(), this.weights, softs, solver.meter);
  }

  /** The limit may only fall, since learnt clauses rest on it. */
  tighten(limit: number): void {
    if (limit >= this.limit) return;
    this.limit = limit;
    this.trail.backtrack(0);
  }

  propagate(conflict: IntStack): Propagation {
    const { cores } = this;
    this.scanTrail();
    const gap = this.limit - this.cost;
    cores.causes.size = 0;
    if (gap <= 0) return this.softConflict(conflict, -gap);
    if (this.harden(this.weights, gap)) return 'unfinished';
    if (!this.isLookaheadDue(gap)) return 'fixpoint';
    this.metrics.lookaheads++;
    const found = cores.find(gap);
    if (found < gap) {
      this.gapAtFailure = gap;
      return this.harden(cores.residuals, gap - found) ? 'unfinished' : 'fixpoint';
    }
    const share = 1 / Math.min(++this.successes, MEMORY);
    this.deviation += share * (Math.abs(gap - this.usualWeight) - this.deviation);
    this.usualWeight += share * (gap - this.usualWeight);
    return this.softConflict(conflict, found - gap);
  }

  explain(literal: number, clause: IntStack): void {
    const { items } = this.reasons;
    const start = this.reasonOf[variableOf(literal)];
    for (let i = 1; i <= items[start]; i++) clause.push(items[start + i]);
  }

  backtrack(trailSize: number): void {
    const { falsified, falsifiedAt, reasonsAt } = this;
    this.gapAtFailure = Infinity;
    this.scanned = Math.min(this.scanned, trailSize);
    while (falsified.size > 0 && falsifiedAt.items[falsified.size - 1] >= trailSize) {
      this.cost -= this.weights[falsified.items[--falsified.size]];
    }
    falsifiedAt.size = falsified.size;
    while (reasonsAt.size > 0 && reasonsAt.items[reasonsAt.size - 2] >= trailSize) {
      this.reasons.size = reasonsAt.items[reasonsAt.size - 1];
      reasonsAt.size -= 2;
    }
  }

  check(): boolean {
    return true;
  }

  private scanTrail(): void {
    const { trail, trailSize } = this.trail;
    this.solver.meter.add(10 + trailSize - this.scanned);
    for (; this.scanned < trailSize; this.scanned++) {
      const literal = negate(trail[this.scanned]);
      if (this.weights[literal] === 0) continue;
      this.cost += this.weights[literal];
      this.falsified.push(literal);
      this.falsifiedAt.push(this.scanned);
    }
  }

  private isLookaheadDue(gap: number): boolean {
    if (gap === Infinity) return false;
    const isNear = this.successes === 0 || gap <= this.usualWeight + DEVIATIONS * this.deviation;
    if (isNear && gap < this.gapAtFailure) return true;
    return this.random.below(SAMPLING_INTERVAL) === 0;
  }

  private softConflict(conflict: IntStack, excess: number): Propagation {
    this.metrics.softConflicts++;
    this.listCauses(conflict, excess);
    return 'conflict';
  }

  /** Makes true each open soft literal that weighs `gap` or more, and says whether there was one. */
  private harden(weights: Float64Array, gap: number): boolean {
    const { softs, trail, reasons } = this;
    const start = reasons.size;
    let i = 0;
    for (; i < softs.length && this.weights[softs[i]] >= gap; i++) {
      const literal = softs[i];
      if (trail.values[literal] !== 0 || weights[literal] < gap) continue;
      if (reasons.size === start) {
        this.reasonsAt.push(trail.trailSize);
        this.reasonsAt.push(start);
        reasons.push(0);
        this.listCauses(reasons, 0);
        reasons.items[start] = reasons.size - start - 1;
      }
      this.reasonOf[variableOf(literal)] = start;
      trail.imply(literal);
    }
    this.solver.meter.add(i);
    return reasons.size > start;
  }

  /** Lists what the cores rest on, and the false soft literals but for late ones worth `spare`. */
  private listCauses(clause: IntStack, spare: number): void {
    const { isListed, falsified, weights } = this;
    const { causes } = this.cores;
    const start = clause.size;
    for (let i = 0; i < causes.size; i++) {
      if (isListed[variableOf(causes.items[i])]) continue;
      isListed[variableOf(causes.items[i])] = 1;
      clause.push(causes.items[i]);
    }
    let left = spare;
    for (let i = falsified.size - 1; i >= 0; i--) {
      const literal = falsified.items[i];
      if (isListed[variableOf(literal)] || this.trail.levels[variableOf(literal)] === 0) continue;
      if (weights[literal] <= left) left -= weights[literal];
      else clause.push(literal);
    }
    for (let i = start; i < clause.size; i++) isListed[variableOf(clause.items[i])] = 0;
    this.solver.meter.add(2 * (causes.size + falsified.size));
  }
}
