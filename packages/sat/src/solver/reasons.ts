import { literalOf, variableOf } from '@pincer/core';
import { GARBAGE, SIZE } from './arena.js';
import { IntStack } from './arrays.js';
import type { State } from './state.js';

/** The reason of a literal that the external propagator has yet to explain. No clause starts here. */
export const LAZY_REASON = 1;

/**
 * The one way to read a reason. An external propagator's clauses are put at the end of the arena,
 * unwatched, for the length of one analysis. That may replace `arena.words`.
 */
export class Reasons {
  /** Where a propagator writes a conflict or an explanation. */
  readonly clause = new IntStack();
  private readonly explained = new IntStack();
  /** The first of the temporary clauses, or 0. */
  private first = 0;

  constructor(private readonly state: State) {}

  /**
   * Many literals from one long constraint take quadratic work to explain. When the work passes this
   * total, an analysis that starts now settles for the clause of all decisions.
   */
  get workLimit(): number {
    const { external, meter, options, trailSize } = this.state;
    return external ? meter.total + options.analysisWork + 4 * trailSize : Infinity;
  }

  of(variable: number): number {
    const reason = this.state.reasons[variable];
    return reason === LAZY_REASON ? this.explain(variable) : reason;
  }

  /** Stores `clause` until `release`. */
  store(): number {
    const stored = this.state.arena.add(this.clause.items, this.clause.size, GARBAGE);
    this.first ||= stored;
    return stored;
  }

  /** Call it after an analysis, before any clause is added. */
  release(): void {
    if (this.first === 0) return;
    const { state, explained } = this;
    for (let i = 0; i < explained.size; i++) state.reasons[explained.items[i]] = LAZY_REASON;
    explained.size = 0;
    state.arena.end = this.first;
    this.first = 0;
  }

  /** The highest level in a false clause. A propagator's may lie below the current one. */
  conflictLevel(conflict: number): number {
    const { arena, levels, level } = this.state;
    if (conflict !== this.first) return level;
    let highest = 0;
    for (let i = conflict; i < conflict + arena.words[conflict + SIZE]; i++) {
      highest = Math.max(highest, levels[variableOf(arena.words[i])]);
    }
    return highest;
  }

  private explain(variable: number): number {
    const { state, clause } = this;
    const literal = literalOf(variable, state.values[literalOf(variable)] < 0);
    clause.size = 0;
    clause.push(literal);
    state.external?.explain(literal, clause);
    this.explained.push(variable);
    state.meter.add(10 + clause.size);
    state.reasons[variable] = this.store();
    return state.reasons[variable];
  }
}
