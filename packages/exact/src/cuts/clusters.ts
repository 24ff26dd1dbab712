import { literalOf, variableOf } from '@pincer/core';

/**
 * Union-find with signs: sets of vertices whose values are known relative to each other. A literal
 * here is a vertex or its opposite. The last vertex, true, is always the root of its set.
 */
export class Clusters {
  count: number;
  private readonly parents: Int32Array;
  private readonly sizes: Int32Array;

  constructor(readonly size: number) {
    this.count = size;
    this.parents = new Int32Array(size).map((_, vertex) => literalOf(vertex));
    this.sizes = new Int32Array(size).fill(1);
    this.sizes[size - 1] = size;
  }

  /** The literal of its set's root that equals this vertex. */
  find(vertex: number): number {
    const { parents } = this;
    let literal = literalOf(vertex);
    for (let at = vertex; variableOf(parents[at]) !== at; at = variableOf(literal)) {
      parents[at] = parents[variableOf(parents[at])] ^ (parents[at] & 1);
      literal = parents[at] ^ (literal & 1);
    }
    return literal;
  }

  /** Ties u to v, or to its opposite if `differ` is 1. Returns false if they are tied the other way. */
  tie(u: number, v: number, differ: number): boolean {
    const { sizes } = this;
    const left = this.find(u);
    const right = this.find(v) ^ differ;
    if (variableOf(left) === variableOf(right)) return left === right;
    const small = sizes[variableOf(left)] < sizes[variableOf(right)] ? left : right;
    const large = left + right - small;
    this.parents[variableOf(small)] = large ^ (small & 1);
    sizes[variableOf(large)] += sizes[variableOf(small)];
    this.count--;
    return true;
  }

  /** Numbers the sets in the order of their roots, and gives each vertex the literal of its set. */
  literals(): Int32Array {
    const places = new Int32Array(this.size);
    for (let vertex = 0, next = 0; vertex < this.size; vertex++) {
      if (variableOf(this.parents[vertex]) === vertex) places[vertex] = next++;
    }
    return places.map((_, vertex) => {
      const root = this.find(vertex);
      return literalOf(places[variableOf(root)]) ^ (root & 1);
    });
  }
}
