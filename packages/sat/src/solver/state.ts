import { type Formula, type Meter, negate, variableOf } from '@pincer/core';
import {
  ARENA_END,
  ASSUMED_LEVELS,
  FIRST_CLAUSE,
  FIRST_GARBAGE,
  FIRST_LEARNT,
  GARBAGE,
  HEADER,
  INFO,
  IS_STABLE,
  IS_UNSATISFIABLE,
  LAZY_REASON,
  LEARNT,
  LEVEL,
  NONE,
  POOL_TOP,
  PROPAGATED,
  SIZE,
  TRAIL_SIZE,
  VARIABLE_COUNT,
  WIDEST_LIST,
  WORK,
} from '../kernel/layout.js';
import { Memory } from '../kernel/memory.js';
import type { ExternalPropagator, Trail } from './external.js';
import type { DEFAULT_OPTIONS } from './options.js';
import { Reasons } from './reasons.js';

/** A batch of clauses is handed to the kernel at once, if it has at most so many literals. */
const BATCH_LITERALS = 8192;

/** Turns the other literal of a binary clause into a reason, and such a reason back. */
export function binaryReason(literalOrReason: number): number {
  return ~literalOrReason;
}

/** The clauses and the trail, which every part of the solver shares. */
export class State extends Memory implements Trail {
  readonly reason: Reasons = new Reasons(this);
  external: ExternalPropagator | undefined;
  /** The external propagator has more to do at this level. */
  isUnfinished = false;
  conflicts = 0;
  private tracedUnits = 0;

  constructor(
    readonly meter: Meter,
    readonly options: typeof DEFAULT_OPTIONS,
  ) {
    super({
      explain: (variable) => this.reason.explain(variable),
      willBacktrack: (trailSize) => this.external?.backtrack(trailSize),
    });
    this.clearArena();
  }

  get variableCount(): number {
    return this.registers[VARIABLE_COUNT];
  }

  get trailSize(): number {
    return this.registers[TRAIL_SIZE];
  }

  get level(): number {
    return this.registers[LEVEL];
  }

  get assumedLevels(): number {
    return this.registers[ASSUMED_LEVELS];
  }

  get levelStart(): number {
    return this.level === 0 ? 0 : this.levelStarts[this.level - 1];
  }

  /** How many literals level 0 holds. */
  get unitCount(): number {
    return this.level === 0 ? this.trailSize : this.levelStarts[0];
  }

  get isPropagated(): boolean {
    return this.registers[PROPAGATED] === this.trailSize;
  }

  get isAtFixpoint(): boolean {
    return this.isPropagated && !this.isUnfinished;
  }

  get isStable(): boolean {
    return this.registers[IS_STABLE] !== 0;
  }

  get isUnsatisfiable(): boolean {
    return this.registers[IS_UNSATISFIABLE] !== 0;
  }

  get arenaEnd(): number {
    return this.registers[ARENA_END];
  }

  get firstLearnt(): number {
    return this.registers[FIRST_LEARNT];
  }

  markUnsatisfiable(): void {
    this.registers[IS_UNSATISFIABLE] = 1;
  }

  /** Moves the kernel's work to the meter. */
  countWork(): void {
    this.meter.add(this.registers[WORK]);
    this.registers[WORK] = 0;
  }

  /** Room for this many more words of clauses and of watches, beside two lists that may grow. */
  reserveWords(words: number, watches = 0, variableCount = 0): void {
    const { registers } = this;
    const arenaEnd = registers[ARENA_END] + words + HEADER;
    const poolEnd = registers[POOL_TOP] + watches + 3 * registers[WIDEST_LIST] + 8;
    const hasRoom = arenaEnd <= this.words.length && poolEnd <= this.pool.length;
    if (hasRoom && variableCount <= this.levels.length) return;
    this.reserve([variableCount, 0, arenaEnd, poolEnd]);
  }

  reserveAssumptions(count: number): void {
    if (count > this.assumptions.length) this.reserve([0, count, 0, 0]);
  }

  ensureVariables(count: number): void {
    if (count <= this.variableCount) return;
    this.reserveWords(0, 0, count);
    this.kernel.addVariables(count);
  }

  assign(literal: number, reason: number): void {
    const { registers } = this;
    this.values[literal] = 1;
    this.values[negate(literal)] = -1;
    this.levels[variableOf(literal)] = registers[LEVEL];
    this.reasons[variableOf(literal)] = reason;
    this.trail[registers[TRAIL_SIZE]++] = literal;
  }

  imply(literal: number): void {
    this.assign(literal, LAZY_REASON);
  }

  implyBy(literal: number, cause: number): void {
    this.assign(literal, binaryReason(negate(cause)));
  }

  /** The decision that opened a level. */
  decisionAt(level: number): number {
    return this.trail[this.levelStarts[level - 1]];
  }

  /** Undoes every level above `level`. */
  backtrack(level: number, savesPhases = true): void {
    if (level < this.level) this.kernel.backtrack(level, savesPhases ? 1 : 0);
  }

  /** Adds a clause for good, and undoes no more of the trail than its two watches need. */
  addClause(literals: ArrayLike<number>, size: number, start = 0): void {
    this.writeDraft(literals, size, start);
    this.kernel.addClause(size);
    this.countWork();
  }

  /** Adds some of a formula's hard clauses, from `first` on, and returns the first that is left. */
  addClauses({ starts, literals, hardCount }: Formula, first: number): number {
    let count = Math.min(hardCount - first, BATCH_LITERALS / 4);
    while (count > 1 && starts[first + count] - starts[first] > BATCH_LITERALS) count >>= 1;
    const size = starts[first + count] - starts[first];
    if (count === 1) {
      this.addClause(literals, size, starts[first]);
      return first + 1;
    }
    // The batch waits beyond the room that its clauses will take.
    const room = size + HEADER * count;
    this.reserveWords(room + count + 1 + size);
    const at = this.arenaEnd + room;
    this.words.set(starts.subarray(first, first + count + 1), at);
    this.words.set(literals.subarray(starts[first], starts[first + count]), at + count + 1);
    const added = this.kernel.addClauses(at, count);
    this.countWork();
    return first + added;
  }

  /** Stores and watches a clause of two or more literals. */
  attach(literals: Int32Array, size: number, info: number, start = 0): void {
    this.writeDraft(literals, size, start);
    this.kernel.attach(size, info);
  }

  /** Copies a clause to the end of the arena. */
  writeDraft(literals: ArrayLike<number>, size: number, start = 0): void {
    this.reserveWords(size);
    const { words, arenaEnd } = this;
    for (let i = 0; i < size; i++) words[arenaEnd + i] = literals[start + i];
  }

  nextClause(clause: number): number {
    return clause + this.words[clause + SIZE] + HEADER;
  }

  /** Marks a clause of the arena as garbage. */
  discard(clause: number): void {
    const { words, registers } = this;
    if (this.options.onDelete && (words[clause + INFO] & LEARNT) !== 0) {
      this.traceUnits();
      this.options.onDelete(words.subarray(clause), words[clause + SIZE]);
    }
    words[clause + INFO] |= GARBAGE;
    const first = registers[FIRST_GARBAGE];
    if (first === NONE || clause < first) registers[FIRST_GARBAGE] = clause;
  }

  clearArena(): void {
    this.registers[ARENA_END] = FIRST_CLAUSE;
    this.registers[FIRST_LEARNT] = FIRST_CLAUSE;
    this.registers[FIRST_GARBAGE] = NONE;
  }

  /** Reports the literals of level 0 as clauses, so that a proof can do without their reasons. */
  traceUnits(): void {
    const { onLearn } = this.options;
    while (onLearn && this.tracedUnits < this.unitCount) {
      onLearn(this.trail.subarray(this.tracedUnits++), 1);
    }
  }

  setStable(isStable: boolean): void {
    if (isStable !== this.isStable) this.kernel.setStable(isStable ? 1 : 0);
  }
}
