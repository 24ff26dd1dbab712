import { literalOf, variableOf } from '@pincer/core';
import {
  ARENA_END,
  GARBAGE,
  HEADER,
  INFO,
  LAZY_REASON,
  NO_CLAUSE,
  SIZE,
} from '../kernel/layout.js';
import { IntStack } from './arrays.js';
import type { State } from './state.js';

/** Minimisation may spend on explanations what the analysis did, and this much more. */
const MINIMIZE_EXPLAIN_WORK = 1000;
const FIRST_ROOM = 4096;

/**
 * Runs the kernel's analyses. An external propagator's clauses are put at the end of the arena,
 * unwatched, for the length of one. The memory cannot move meanwhile, so an analysis that runs out
 * of room settles for less, and the next one has more.
 */
export class Reasons {
  /** Where a propagator writes a conflict or an explanation. */
  readonly clause = new IntStack();
  private readonly explained = new IntStack();
  /** The first of the temporary clauses, or 0. */
  private first = 0;
  private room = FIRST_ROOM;
  private workLimit = 0;

  constructor(private readonly state: State) {}

  /** Leaves the learnt clause in `state.learnt`. */
  analyze(conflict: number): void {
    const { state } = this;
    const before = state.meter.total;
    this.begin();
    state.kernel.resolve(conflict);
    this.workLimit = 2 * state.meter.total - before + MINIMIZE_EXPLAIN_WORK;
    state.kernel.finishAnalysis();
    this.release();
  }

  /** The levels of the decisions behind these assigned literals, in no order. It is a view. */
  analyzeFinal(literals: ArrayLike<number>, start: number, end: number): Int32Array {
    const { state } = this;
    for (let i = start; i < end; i++) state.kernel.markSeen(literals[i]);
    this.begin();
    const count = state.kernel.analyzeFinal();
    this.release();
    return state.seen.subarray(0, count);
  }

  /** Stores `clause` until `release`. */
  storeConflict(): number {
    this.state.reserveWords(this.clause.size);
    return this.store();
  }

  /** Call it after a conflict that is not analysed, before any clause is added. */
  release(): void {
    const { state, explained } = this;
    state.countWork();
    if (this.first === 0) return;
    for (let i = 0; i < explained.size; i++) state.reasons[explained.items[i]] = LAZY_REASON;
    explained.size = 0;
    this.room = Math.max(this.room, 4 * (state.arenaEnd - this.first));
    state.registers[ARENA_END] = this.first;
    this.first = 0;
  }

  /** The highest level in a false clause. A propagator's may lie below the current one. */
  conflictLevel(conflict: number): number {
    const { words, levels, level } = this.state;
    if (conflict !== this.first) return level;
    let highest = 0;
    for (let i = conflict; i < conflict + words[conflict + SIZE]; i++) {
      highest = Math.max(highest, levels[variableOf(words[i])]);
    }
    return highest;
  }

  /** For the kernel. */
  explain(variable: number): number {
    const { state, clause } = this;
    if (state.meter.total > this.workLimit) return NO_CLAUSE;
    const literal = literalOf(variable, state.values[literalOf(variable)] < 0);
    clause.size = 0;
    clause.push(literal);
    state.external?.explain(literal, clause);
    state.meter.add(10 + clause.size);
    if (state.arenaEnd + clause.size + HEADER > state.words.length) {
      this.room = Math.max(this.room, 4 * clause.size);
      return NO_CLAUSE;
    }
    this.explained.push(variable);
    state.reasons[variable] = this.store();
    return state.reasons[variable];
  }

  /**
   * Many literals from one long constraint take quadratic work to explain. An analysis that passes
   * its limit settles for the clause of all decisions.
   */
  private begin(): void {
    const { state } = this;
    if (!state.external) return;
    state.reserveWords(this.room);
    this.workLimit = state.meter.total + state.options.analysisWork + 4 * state.trailSize;
  }

  private store(): number {
    const { words, registers, arenaEnd: stored } = this.state;
    const { items, size } = this.clause;
    words[stored + SIZE] = size;
    words[stored + INFO] = GARBAGE;
    for (let i = 0; i < size; i++) words[stored + i] = items[i];
    registers[ARENA_END] = stored + size + HEADER;
    this.first ||= stored;
    return stored;
  }
}
