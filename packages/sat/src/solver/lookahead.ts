import { negate, variableOf } from '@pincer/core';
import { LEVEL, NO_CLAUSE, PROPAGATED, SIZE, TRAIL_SIZE } from '../kernel/layout.js';
import { IntStack } from './arrays.js';
import { propagateClauses } from './propagate.js';
import { binaryReason, type State } from './state.js';

/**
 * Lets a propagator try literals on top of the trail, by unit propagation alone. The search never
 * sees them, so the propagator must retract them all before it returns.
 */
export class Lookahead {
  /** How many literals are assumed. */
  depth = 0;
  private conflict = NO_CLAUSE;
  private readonly seen = new IntStack();

  constructor(private readonly state: State) {}

  /** Assumes an unassigned literal. Returns false on a conflict. */
  assume(literal: number): boolean {
    this.depth++;
    this.state.kernel.decide(literal);
    this.conflict = propagateClauses(this.state, this.state.variableCount);
    return this.conflict === NO_CLAUSE;
  }

  /** Keeps only the first `depth` assumptions. */
  retract(depth: number): void {
    if (depth >= this.depth) return;
    const { state } = this;
    const { trail, values, levelStarts, registers } = state;
    registers[LEVEL] -= this.depth - depth;
    const start = levelStarts[state.level];
    for (let i = start; i < state.trailSize; i++) {
      values[trail[i]] = 0;
      values[negate(trail[i])] = 0;
    }
    registers[TRAIL_SIZE] = start;
    registers[PROPAGATED] = start;
    this.depth = depth;
  }

  /**
   * Traces the conflict back, or else a literal that the assumptions made false. `core` gains the
   * assumptions behind it, and `causes` the literals behind it that were false before any of them.
   */
  analyze(falseLiteral: number | undefined, core: IntStack, causes: IntStack): void {
    const { state, seen, conflict } = this;
    const { marks, levels, reasons, words } = state;
    const base = state.level - this.depth;
    seen.size = 0;
    if (falseLiteral !== undefined) this.visit(falseLiteral);
    else for (let i = 0; i < words[conflict + SIZE]; i++) this.visit(words[conflict + i]);
    for (let next = 0; next < seen.size; next++) {
      const literal = seen.items[next];
      const reason = reasons[variableOf(literal)];
      if (levels[variableOf(literal)] <= base) causes.push(literal);
      else if (reason === NO_CLAUSE) core.push(negate(literal));
      else if (reason < 0) this.visit(binaryReason(reason));
      else for (let i = 1; i < words[reason + SIZE]; i++) this.visit(words[reason + i]);
    }
    for (let i = 0; i < seen.size; i++) marks[variableOf(seen.items[i])] = 0;
    state.meter.add(10 + 8 * seen.size);
  }

  private visit(literal: number): void {
    const { marks, levels } = this.state;
    if (marks[variableOf(literal)] !== 0 || levels[variableOf(literal)] === 0) return;
    marks[variableOf(literal)] = 1;
    this.seen.push(literal);
  }
}
