import { negate } from '@pincer/core';
import { NONE, type NodeFormula } from './node-formula.js';

/** The states of a literal, chosen so that the sum of two tells what a ternary clause implies. */
export const OPEN = 0;
const FALSE = 1;
const TRUE = 4;

/** Unit propagation that takes every clause of a node's formula, soft or not, as hard. */
export class UnitPropagation {
  work = 0;
  readonly states: Uint8Array;
  readonly trail: Int32Array;
  size = 0;
  /** For each true literal: the clause that implied it, or what `assume` was given. */
  readonly reasons: Int32Array;
  readonly positions: Int32Array;
  /** The literals from here on have not been propagated. */
  private head = 0;
  /** For each position, the one that was being propagated when it was filled. */
  private readonly causes: Int32Array;

  constructor(private readonly formula: NodeFormula) {
    this.states = new Uint8Array(formula.firstClause);
    this.reasons = new Int32Array(formula.firstClause);
    this.positions = new Int32Array(formula.firstClause);
    this.trail = new Int32Array(formula.variables.length);
    this.causes = new Int32Array(formula.variables.length);
  }

  assume(literal: number, reason: number): void {
    const position = this.size++;
    this.states[literal] = TRUE;
    this.states[negate(literal)] = FALSE;
    this.reasons[literal] = reason;
    this.positions[literal] = position;
    this.trail[position] = literal;
    this.causes[position] = this.head;
  }

  /** Keeps the first `size` literals. Those that may imply more will be propagated again. */
  undo(size: number): void {
    const { states, trail } = this;
    if (size >= this.size) return;
    for (let i = size; i < this.size; i++) {
      states[trail[i]] = OPEN;
      states[negate(trail[i])] = OPEN;
    }
    this.size = size;
    this.head = Math.min(this.head, this.causes[size]);
  }

  /** Returns a false clause, or `NONE`. If `isShallow`, it stops two steps from where it starts. */
  propagate(isShallow: boolean): number {
    const firstLayerEnd = isShallow ? this.size : NONE;
    let end = NONE;
    const { states, trail } = this;
    const { links, weights, binaryHeads, ternaryHeads, watchHeads } = this.formula;
    let work = 0;
    let conflict = NONE;
    search: for (; this.head < this.size; this.head++) {
      if (this.head === firstLayerEnd) end = this.size;
      if (this.head === end) break;
      const literal = trail[this.head];
      for (let link = binaryHeads[literal]; link !== NONE; link = links[link]) {
        work++;
        const other = links[link + 2];
        const clause = links[link + 1];
        if (states[other] === TRUE || weights[clause] === 0) continue;
        conflict = states[other] === FALSE ? clause : this.imply(other, clause);
        if (conflict !== NONE) break search;
      }
      for (let link = ternaryHeads[literal]; link !== NONE; link = links[link]) {
        work++;
        const first = links[link + 2];
        const second = links[link + 3];
        const sum = states[first] + states[second];
        // One unsigned test lets through just the sums of one or two false literals and no true one.
        if ((sum - 1) >>> 0 >= 2 * FALSE) continue;
        const clause = links[link + 1];
        if (weights[clause] === 0) continue;
        if (sum === 2 * FALSE) conflict = clause;
        else conflict = this.imply(states[first] === OPEN ? first : second, clause);
        if (conflict !== NONE) break search;
      }
      if (watchHeads[literal] === NONE) continue;
      conflict = this.visitWatches(literal);
      if (conflict !== NONE) break;
    }
    this.work += work;
    return conflict;
  }

  /** A unit that has not had its turn can still end a refutation, or shorten one. */
  private imply(literal: number, clause: number): number {
    const { weights } = this.formula;
    this.assume(literal, weights[literal] > 0 ? literal : clause);
    return weights[negate(literal)] > 0 ? negate(literal) : NONE;
  }

  private visitWatches(literal: number): number {
    const { states } = this;
    const { links, weights, starts, literals, watchHeads } = this.formula;
    const falsified = negate(literal);
    let previous = NONE;
    for (let link = watchHeads[literal], next = NONE; link !== NONE; link = next) {
      next = links[link];
      this.work += 2;
      const clause = links[link + 1];
      const start = starts[clause];
      const own = literals[start] === falsified ? start : start + 1;
      const other = literals[2 * start + 1 - own];
      const isIdle = states[other] === TRUE || weights[clause] === 0;
      const found = isIdle ? NONE : this.findWatch(start + 2, starts[clause + 1], links[link + 2]);
      if (found === NONE) {
        previous = link;
        if (isIdle) continue;
        const conflict = states[other] === FALSE ? clause : this.imply(other, clause);
        if (conflict !== NONE) return conflict;
        continue;
      }
      literals[own] = literals[found];
      literals[found] = falsified;
      if (previous === NONE) watchHeads[literal] = next;
      else links[previous] = next;
      links[link] = watchHeads[negate(literals[own])];
      links[link + 2] = found;
      watchHeads[negate(literals[own])] = link;
    }
    return NONE;
  }

  /** Going round from the last find keeps an enormous clause from being read again and again. */
  private findWatch(from: number, to: number, last: number): number {
    const { literals } = this.formula;
    let i = last;
    do {
      if (this.states[literals[i]] !== FALSE) return i;
      this.work++;
      if (++i === to) i = from;
    } while (i !== last);
    return NONE;
  }
}
