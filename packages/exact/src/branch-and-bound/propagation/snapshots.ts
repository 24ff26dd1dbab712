import {
  FREE,
  literalOf,
  negate,
  type SearchNode,
  satisfyingValue,
  variableOf,
  withRoom,
} from '@pincer/core';
import type { NodeFormula } from './node-formula.js';

/** Past this many stored literals, deeper nodes start from an older snapshot. */
const MOST_LITERALS = 1 << 23;

/** A frame holds a trail size, a constant, and the two ends of each of the four sections. */
const FRAME = 10;

/** Clauses of one kind, for all the snapshots, oldest first. */
class Section {
  literals: Int32Array = new Int32Array(0);
  weights: Float64Array = new Float64Array(0);
  literalEnd = 0;
  weightEnd = 0;

  reserve(literals: number, weights: number): void {
    this.literals = withRoom(this.literals, this.literalEnd + literals);
    this.weights = withRoom(this.weights, this.weightEnd + weights);
  }
}

/**
 * The rewritten formulas of a node's ancestors. Each gives every completion of its node the cost
 * that the true formula does, so a descendant can start from it, and no rewrite need be undone.
 */
export class Snapshots {
  private readonly units = new Section();
  private readonly binaries = new Section();
  private readonly ternaries = new Section();
  /** Each clause here is its length, and then its literals. */
  private readonly longer = new Section();
  private readonly sections = [this.units, this.binaries, this.ternaries, this.longer];
  /** Frame 0 is empty, and marks where the first snapshot starts. */
  private frames: Float64Array = new Float64Array(8 * FRAME);
  private top = 0;

  constructor(
    private readonly node: SearchNode,
    private readonly target: NodeFormula,
  ) {}

  /** Drops the snapshots taken with more than `size` literals on the trail. */
  retract(size: number): void {
    while (this.top > 0 && this.frames[this.top] > size) this.top -= FRAME;
  }

  /** Builds the current node's formula, and returns the work done. */
  load(): number {
    if (this.top === 0) return this.loadOriginal();
    const { frames, top } = this;
    const below = top - FRAME;
    this.target.clear(frames[top + 1]);
    this.loadUnits(frames[below + 2] | 0, frames[top + 2] | 0);
    this.loadBinaries(frames[below + 5] | 0, frames[top + 5] | 0);
    this.loadTernaries(frames[below + 7] | 0, frames[top + 7] | 0);
    this.loadLonger(frames[below + 8] | 0, frames[below + 9] | 0, frames[top + 9] | 0);
    let work = 0;
    for (let i = 2; i < FRAME; i += 2) work += frames[top + i] - frames[below + i];
    return work;
  }

  /** Keeps the node's formula, which must not yet have lost any cost to a bound. */
  save(): void {
    const { sections } = this;
    const { constant, weights, firstClause, clauseCount } = this.target;
    this.retract(this.node.size - 1);
    let stored = 0;
    for (let i = 0; i < sections.length; i++) {
      sections[i].literalEnd = this.frames[this.top + 2 + 2 * i] | 0;
      sections[i].weightEnd = this.frames[this.top + 3 + 2 * i] | 0;
      stored += sections[i].literalEnd;
    }
    if (stored > MOST_LITERALS) return;
    this.saveUnits(weights);
    this.saveClauses(weights, firstClause, clauseCount);
    this.top += FRAME;
    this.frames = withRoom(this.frames, this.top + FRAME);
    this.frames[this.top] = this.node.size;
    this.frames[this.top + 1] = constant;
    for (let i = 0; i < sections.length; i++) {
      this.frames[this.top + 2 + 2 * i] = sections[i].literalEnd;
      this.frames[this.top + 3 + 2 * i] = sections[i].weightEnd;
    }
  }

  private saveUnits(weights: Float64Array): void {
    const { units } = this;
    const { variables, variableCount } = this.target;
    units.reserve(variableCount, 2 * variableCount);
    for (let i = 0; i < variableCount; i++) {
      units.literals[units.literalEnd++] = variables[i];
      units.weights[units.weightEnd++] = weights[variables[i]];
      units.weights[units.weightEnd++] = weights[negate(variables[i])];
    }
  }

  private saveClauses(weights: Float64Array, from: number, to: number): void {
    const { binaries, ternaries, longer } = this;
    const { starts, literals } = this.target;
    const size = starts[to] - starts[from];
    binaries.reserve(size, to - from);
    ternaries.reserve(size, to - from);
    for (let clause = from; clause < to; clause++) {
      if (weights[clause] === 0) continue;
      const start = starts[clause];
      const length = starts[clause + 1] - start;
      if (length === 2) {
        binaries.weights[binaries.weightEnd++] = weights[clause];
        binaries.literals[binaries.literalEnd++] = literals[start];
        binaries.literals[binaries.literalEnd++] = literals[start + 1];
      } else if (length === 3) {
        ternaries.weights[ternaries.weightEnd++] = weights[clause];
        ternaries.literals[ternaries.literalEnd++] = literals[start];
        ternaries.literals[ternaries.literalEnd++] = literals[start + 1];
        ternaries.literals[ternaries.literalEnd++] = literals[start + 2];
      } else {
        longer.reserve(length + 1, 1);
        longer.weights[longer.weightEnd++] = weights[clause];
        longer.literals[longer.literalEnd++] = length;
        for (let i = 0; i < length; i++) longer.literals[longer.literalEnd++] = literals[start + i];
      }
    }
  }

  private loadOriginal(): number {
    const { formula, values } = this.node;
    const { starts, literals, weights } = formula;
    this.target.clear(Number(formula.constant));
    for (let variable = 0; variable < formula.variableCount; variable++) {
      if (values[variable] === FREE) this.target.addVariable(literalOf(variable), 0, 0);
    }
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      this.loadClause(literals, starts[clause], starts[clause + 1], weights[clause]);
    }
    return formula.variableCount + 2 * literals.length;
  }

  private loadUnits(from: number, to: number): void {
    const { literals, weights } = this.units;
    const { values } = this.node;
    for (let i = from; i < to; i++) {
      const value = values[variableOf(literals[i])];
      if (value === FREE) this.target.addVariable(literals[i], weights[2 * i], weights[2 * i + 1]);
      else this.target.constant += weights[2 * i + value];
    }
  }

  private loadBinaries(from: number, to: number): void {
    const { literals, weights } = this.binaries;
    const { target } = this;
    const { values } = this.node;
    for (let i = from; i < to; i++) {
      const a = literals[2 * i];
      const b = literals[2 * i + 1];
      if (values[variableOf(a)] === FREE && values[variableOf(b)] === FREE) {
        target.appendBinary(a, b, weights[i]);
      } else this.loadClause(literals, 2 * i, 2 * i + 2, weights[i]);
    }
  }

  private loadTernaries(from: number, to: number): void {
    const { literals, weights } = this.ternaries;
    const { target } = this;
    const { values } = this.node;
    for (let i = from; i < to; i++) {
      const a = literals[3 * i];
      const b = literals[3 * i + 1];
      const c = literals[3 * i + 2];
      // FREE is −1, so only three free values have every bit in common.
      if ((values[variableOf(a)] & values[variableOf(b)] & values[variableOf(c)]) === FREE) {
        target.addTernary(a, b, c, weights[i]);
      } else this.loadClause(literals, 3 * i, 3 * i + 3, weights[i]);
    }
  }

  private loadLonger(firstLiteral: number, from: number, to: number): void {
    const { literals, weights } = this.longer;
    for (let i = from, at = firstLiteral; i < to; i++, at += 1 + literals[at]) {
      this.loadClause(literals, at + 1, at + 1 + literals[at], weights[i]);
    }
  }

  private loadClause(literals: Int32Array, from: number, to: number, weight: number): void {
    const { target } = this;
    const { values } = this.node;
    const start = target.starts[target.clauseCount];
    let length = 0;
    for (let i = from; i < to; i++) {
      const value = values[variableOf(literals[i])];
      if (value === FREE) target.literals[start + length++] = literals[i];
      else if (value === satisfyingValue(literals[i])) return;
    }
    target.addWritten(length, weight);
  }
}
