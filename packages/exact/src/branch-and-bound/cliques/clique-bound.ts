import { FREE, type NodeBound, negate, type SearchNode, variableOf } from '@pincer/core';
import type { ConflictGraph } from './conflict-graph.js';

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/**
 * Splits the weight of the free vertices among groups whose members all conflict, as a weighted
 * colouring does. At most one member of a group is true, so a group of k members, with a share w
 * of each, costs at least (k − 1)·w. It costs w more if none is true.
 */
export class CliqueBound implements NodeBound {
  work = 0;
  private readonly free: Int32Array;
  /** The vertices with weight left to share out. */
  private readonly uncovered: Int32Array;
  /** The free vertices in conflict with every member of the group being built. */
  private readonly commonNeighbours: Int32Array;
  private readonly members: Int32Array;
  private readonly weightsLeft: Float64Array;
  /** The shares of the groups that would have no true member if a vertex were true. */
  private readonly losses: Float64Array;
  private gap = 0;
  private nextToForce = 0;
  private advice = -1;

  constructor(
    private readonly node: SearchNode,
    private readonly graph: ConflictGraph,
  ) {
    this.free = new Int32Array(graph.words);
    this.uncovered = new Int32Array(graph.words);
    this.commonNeighbours = new Int32Array(graph.words);
    this.members = new Int32Array(graph.literals.length);
    this.weightsLeft = new Float64Array(graph.literals.length);
    this.losses = new Float64Array(graph.literals.length);
  }

  bound(cutoff: number): number {
    const { members, uncovered } = this;
    let bound = this.node.cost;
    let smallest = Infinity;
    let smallestMember = -1;
    let lastMember = -1;
    let leastShare = Infinity;
    this.listFree();
    for (let word = 0; word < uncovered.length; word++) {
      while (uncovered[word] !== 0) {
        const size = this.buildGroup(word);
        const share = this.chargeGroup(size);
        bound += (size - 1) * share;
        leastShare = Math.min(leastShare, share);
        lastMember = members[size - 1];
        if (size > smallest) continue;
        smallest = size;
        smallestMember = lastMember;
      }
    }
    this.gap = cutoff - bound;
    this.nextToForce = 0;
    // When every group needs a true member, the smallest has the fewest ways to get one.
    const vertex = leastShare >= this.gap ? smallestMember : lastMember;
    this.advice = vertex < 0 ? -1 : this.graph.literals[vertex];
    return bound;
  }

  forced(): number {
    const { losses } = this;
    while (this.nextToForce < losses.length) {
      const vertex = this.nextToForce++;
      if (losses[vertex] >= this.gap) return negate(this.graph.literals[vertex]);
    }
    return -1;
  }

  branch(): number {
    return this.advice;
  }

  private listFree(): void {
    const { free, losses, weightsLeft } = this;
    const { literals, weights } = this.graph;
    const { values } = this.node;
    for (let word = 0; word < free.length; word++) {
      let bits = 0;
      const end = Math.min(literals.length, 32 * word + 32);
      for (let vertex = 32 * word; vertex < end; vertex++) {
        losses[vertex] = 0;
        if (values[variableOf(literals[vertex])] !== FREE) continue;
        bits |= 1 << (vertex & 31);
        weightsLeft[vertex] = weights[vertex];
      }
      free[word] = bits;
      this.uncovered[word] = bits;
    }
    this.work = literals.length;
  }

  /** Takes uncovered vertices in order, from `firstWord` on, while they conflict with all so far. */
  private buildGroup(firstWord: number): number {
    const { commonNeighbours, uncovered, free } = this;
    const { words, conflicts } = this.graph;
    for (let i = 0; i < words; i++) commonNeighbours[i] = free[i];
    let size = 0;
    for (let word = firstWord; word < words; word++) {
      while ((commonNeighbours[word] & uncovered[word]) !== 0) {
        const vertex = 32 * word + lowestBit(commonNeighbours[word] & uncovered[word]);
        this.members[size++] = vertex;
        for (let i = 0; i < words; i++) commonNeighbours[i] &= conflicts[vertex * words + i];
      }
    }
    this.work += (size + 2) * (2 + (words >> 1));
    return size;
  }

  private chargeGroup(size: number): number {
    const { members, weightsLeft, commonNeighbours } = this;
    let share = Infinity;
    for (let i = 0; i < size; i++) {
      if (weightsLeft[members[i]] < share) share = weightsLeft[members[i]];
    }
    for (let i = 0; i < size; i++) {
      const vertex = members[i];
      weightsLeft[vertex] -= share;
      if (weightsLeft[vertex] === 0) this.uncovered[vertex >> 5] &= ~(1 << (vertex & 31));
    }
    for (let word = 0; word < commonNeighbours.length; word++) {
      for (let bits = commonNeighbours[word]; bits !== 0; bits &= bits - 1) {
        this.losses[32 * word + lowestBit(bits)] += share;
        this.work++;
      }
    }
    return share;
  }
}
