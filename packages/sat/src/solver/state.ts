import { type Meter, negate, resized, satisfyingValue, variableOf } from '@pincer/core';
import { Arena, INFO, LEARNT, SIZE } from './arena.js';
import { IntStack } from './arrays.js';
import type { ExternalPropagator, Trail } from './external.js';
import { VsidsHeap } from './heap.js';
import type { DEFAULT_OPTIONS } from './options.js';
import { VmtfQueue } from './queue.js';
import { LAZY_REASON, Reasons } from './reasons.js';
import { Watches } from './watches.js';

/** A reason is a clause of the arena (above 0), a binary clause (below 0), or this. */
export const NO_CLAUSE = 0;

/** Turns the other literal of a binary clause into a reason, and such a reason back. */
export function binaryReason(literalOrReason: number): number {
  return ~literalOrReason;
}

/** The clauses and the trail, which every part of the solver shares. */
export class State implements Trail {
  arena = new Arena();
  readonly watches = new Watches();
  readonly queue = new VmtfQueue();
  readonly heap = new VsidsHeap();
  readonly reason: Reasons = new Reasons(this);
  external: ExternalPropagator | undefined;
  /** The external propagator has more to do at this level. */
  isUnfinished = false;
  isStable = false;
  variableCount = 0;
  /** By literal: 1 for true, −1 for false and 0 for unassigned. */
  values: Int8Array = new Int8Array(0);
  levels: Int32Array = new Int32Array(0);
  /** The literal that a clause of the arena implies is its first. */
  reasons: Int32Array = new Int32Array(0);
  /** Phase saving: the value that each variable had last. */
  phases: Uint8Array = new Uint8Array(0);
  /** Scratch marks by variable. Whoever sets them clears them. */
  marks: Uint8Array = new Uint8Array(0);
  /** The variables that elimination must leave alone. */
  frozen: Uint8Array = new Uint8Array(0);
  trail: Int32Array = new Int32Array(0);
  trailSize = 0;
  propagated = 0;
  /** Item i is where level i + 1 starts on the trail, so its size is the current level. */
  readonly levelStarts = new IntStack();
  /** Item i is the index of the assumption decided at level i + 1. Those levels come first. */
  readonly assumedAt = new IntStack();
  /** The assumptions before this index are true. */
  nextAssumption = 0;
  /** The clauses have no model, whatever is assumed. */
  isUnsatisfiable = false;
  conflicts = 0;
  private tracedUnits = 0;

  constructor(
    readonly meter: Meter,
    readonly options: typeof DEFAULT_OPTIONS,
  ) {}

  get level(): number {
    return this.levelStarts.size;
  }

  get levelStart(): number {
    return this.level === 0 ? 0 : this.levelStarts.items[this.level - 1];
  }

  /** How many literals level 0 holds. */
  get unitCount(): number {
    return this.level === 0 ? this.trailSize : this.levelStarts.items[0];
  }

  get isAtFixpoint(): boolean {
    return this.propagated === this.trailSize && !this.isUnfinished;
  }

  /** The variable order of the current mode. */
  get order(): VsidsHeap | VmtfQueue {
    return this.isStable ? this.heap : this.queue;
  }

  reserveVariables(count: number): void {
    // Pages that nothing has written to take no memory, so spare room is cheaper than a copy.
    if (count > this.levels.length) this.resize(2 * count + 16);
  }

  ensureVariables(count: number): void {
    this.reserveVariables(count);
    while (this.variableCount < count) this.queue.add(this.variableCount++);
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[negate(literal)] = -1;
    this.levels[variableOf(literal)] = this.levelStarts.size;
    this.reasons[variableOf(literal)] = reason;
    this.trail[this.trailSize++] = literal;
  }

  imply(literal: number): void {
    this.assign(literal, LAZY_REASON);
  }

  implyBy(literal: number, cause: number): void {
    this.assign(literal, binaryReason(negate(cause)));
  }

  decide(literal: number): void {
    this.levelStarts.push(this.trailSize);
    this.assign(literal, NO_CLAUSE);
  }

  /** Undoes every level above `level`. */
  backtrack(level: number, savesPhases = true): void {
    if (level >= this.level) return;
    const { trail, trailSize, values, phases, assumedAt } = this;
    const start = this.levelStarts.items[level];
    this.external?.backtrack(start);
    for (let i = start; i < trailSize; i++) {
      const literal = trail[i];
      values[literal] = 0;
      values[negate(literal)] = 0;
      if (savesPhases) phases[variableOf(literal)] = satisfyingValue(literal);
    }
    this.order.release(trail, start, trailSize);
    this.trailSize = start;
    this.propagated = Math.min(this.propagated, start);
    this.levelStarts.size = level;
    if (level < assumedAt.size) {
      this.nextAssumption = assumedAt.items[level];
      assumedAt.size = level;
    }
  }

  /** Stores a clause of two or more literals, and returns it as the reason for its first. */
  attach(literals: Int32Array, size: number, info: number, start = 0): number {
    const { watches } = this;
    const first = literals[start];
    const second = literals[start + 1];
    if (size === 2) {
      watches.addBinary(first, second);
      watches.addBinary(second, first);
      return binaryReason(second);
    }
    const clause = this.arena.add(literals, size, info, start);
    watches.add(first, second, clause);
    watches.add(second, first, clause);
    return clause;
  }

  /** Marks a clause of the arena as garbage. */
  discard(clause: number): void {
    const { words } = this.arena;
    if (this.options.onDelete && (words[clause + INFO] & LEARNT) !== 0) {
      this.traceUnits();
      this.options.onDelete(words.subarray(clause), words[clause + SIZE]);
    }
    this.arena.discard(clause);
  }

  /** Reports the literals of level 0 as clauses, so that a proof can do without their reasons. */
  traceUnits(): void {
    const { onLearn } = this.options;
    while (onLearn && this.tracedUnits < this.unitCount) {
      onLearn(this.trail.subarray(this.tracedUnits++), 1);
    }
  }

  setStable(isStable: boolean): void {
    if (isStable === this.isStable) return;
    this.isStable = isStable;
    this.order.rewind(this.variableCount);
  }

  private resize(capacity: number): void {
    this.values = resized(this.values, 2 * capacity);
    this.levels = resized(this.levels, capacity);
    this.reasons = resized(this.reasons, capacity);
    this.phases = resized(this.phases, capacity);
    this.marks = resized(this.marks, capacity);
    this.frozen = resized(this.frozen, capacity);
    this.trail = resized(this.trail, capacity);
    this.watches.resize(2 * capacity);
    this.queue.resize(capacity);
    this.heap.resize(capacity);
  }
}
