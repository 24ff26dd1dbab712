import { negate } from '@pincer/core';

/** The branches from the root to the current node of a depth-first search. */
export class Path {
  depth = 0;
  /** For each branch: the literal still to try or −1, and its parent's trail size and bound. */
  private readonly alternatives: Int32Array;
  private readonly sizes: Int32Array;
  private readonly bounds: Float64Array;

  constructor(variableCount: number) {
    this.alternatives = new Int32Array(variableCount);
    this.sizes = new Int32Array(variableCount);
    this.bounds = new Float64Array(variableCount);
  }

  get parentSize(): number {
    return this.sizes[this.depth - 1];
  }

  get parentBound(): number {
    return this.bounds[this.depth - 1];
  }

  descend(literal: number, size: number, bound: number): void {
    this.alternatives[this.depth] = negate(literal);
    this.sizes[this.depth] = size;
    this.bounds[this.depth++] = bound;
  }

  /** Moves to the deepest untried branch below the cutoff, and returns its literal, or −1. */
  advance(cutoff: number): number {
    for (; this.depth > 0; this.depth--) {
      const literal = this.alternatives[this.depth - 1];
      if (literal < 0 || this.parentBound >= cutoff) continue;
      this.alternatives[this.depth - 1] = -1;
      return literal;
    }
    return -1;
  }

  /** The least bound of an untried branch. Bounds rise along the path, so it is the first one. */
  leastOpenBound(): number {
    for (let level = 0; level < this.depth; level++) {
      if (this.alternatives[level] >= 0) return this.bounds[level];
    }
    return Infinity;
  }
}
