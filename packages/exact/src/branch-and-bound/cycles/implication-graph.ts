import { FREE, Meter, negate, type SearchNode, satisfyingValue, variableOf } from '@pincer/core';

export const SATISFIED = 0;
export const FALSIFIED = 1;
export const OPEN = 2;

const NONE = -1;

/**
 * The implications of a node's clauses of one or two free literals: (a ∨ b) gives ¬a → b and
 * ¬b → a, and (a) gives ¬a → a. The clauses of a walk from x to ¬x and back cannot all hold.
 */
export class ImplicationGraph {
  readonly meter = new Meter();
  readonly states: Uint8Array;
  /** The length of each clause's edges, which the caller sets. `Infinity` takes them out. */
  readonly lengths: Float64Array;
  /** The clauses of the cycle last found, each once. */
  readonly cycle: Int32Array;
  cycleSize = 0;
  private readonly isInCycle: Uint8Array;
  /** Clause c has the edges 2c and 2c + 1. A unit has only the first. */
  private readonly heads: Int32Array;
  private readonly nextEdges: Int32Array;
  private readonly targets: Int32Array;
  private readonly distances: Float64Array;
  private readonly parents: Int32Array;
  private readonly parentClauses: Int32Array;
  private readonly reached: Int32Array;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;

  /** No edge may be shorter than `leastLength`. */
  constructor(
    private readonly node: SearchNode,
    private readonly leastLength: number,
  ) {
    const { clauseCount, variableCount } = node.formula;
    const literalCount = 2 * variableCount;
    this.states = new Uint8Array(clauseCount);
    this.lengths = new Float64Array(clauseCount);
    this.cycle = new Int32Array(clauseCount);
    this.isInCycle = new Uint8Array(clauseCount);
    this.heads = new Int32Array(literalCount);
    this.nextEdges = new Int32Array(2 * clauseCount);
    this.targets = new Int32Array(2 * clauseCount);
    this.distances = new Float64Array(literalCount).fill(Infinity);
    this.parents = new Int32Array(literalCount);
    this.parentClauses = new Int32Array(literalCount);
    this.reached = new Int32Array(literalCount);
    this.queue = new Int32Array(literalCount + 1);
    this.isQueued = new Uint8Array(literalCount);
  }

  build(): void {
    const { formula, values } = this.node;
    const { starts, literals } = formula;
    this.heads.fill(NONE);
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      let free = 0;
      let first = NONE;
      let last = NONE;
      let i = starts[clause];
      for (; i < starts[clause + 1]; i++) {
        const value = values[variableOf(literals[i])];
        if (value === satisfyingValue(literals[i])) break;
        if (value !== FREE) continue;
        last = literals[i];
        if (free++ === 0) first = last;
      }
      if (i < starts[clause + 1]) this.states[clause] = SATISFIED;
      else this.states[clause] = free === 0 ? FALSIFIED : OPEN;
      if (this.states[clause] !== OPEN || free > 2) continue;
      this.addEdge(2 * clause, negate(first), last);
      if (free === 2) this.addEdge(2 * clause + 1, negate(last), first);
    }
    this.meter.add(literals.length + this.heads.length);
  }

  /** Finds the shortest walk through a literal and its opposite, if it is shorter than `limit`. */
  findCycle(literal: number, limit: number): boolean {
    for (let i = 0; i < this.cycleSize; i++) this.isInCycle[this.cycle[i]] = 0;
    this.cycleSize = 0;
    const out = this.walk(literal, limit);
    return out < limit && this.walk(negate(literal), limit - out) < Infinity;
  }

  private addEdge(edge: number, from: number, to: number): void {
    this.targets[edge] = to;
    this.nextEdges[edge] = this.heads[from];
    this.heads[from] = edge;
  }

  /** Adds a shortest way to the opposite literal to the cycle, and returns its length. */
  private walk(source: number, limit: number): number {
    const { distances, parents, parentClauses, reached } = this;
    const reachedCount = this.settleDistances(source, limit);
    const length = distances[negate(source)];
    for (let at = negate(source); length < Infinity && at !== source; at = parents[at]) {
      if (this.isInCycle[parentClauses[at]] === 1) continue;
      this.isInCycle[parentClauses[at]] = 1;
      this.cycle[this.cycleSize++] = parentClauses[at];
    }
    for (let i = 0; i < reachedCount; i++) distances[reached[i]] = Infinity;
    return length;
  }

  /** Corrects labels in queue order, which is a breadth-first search when all lengths are equal. */
  private settleDistances(source: number, limit: number): number {
    const { distances, queue, isQueued, reached, lengths, targets, nextEdges } = this;
    const last = queue.length - 1;
    let work = 1;
    let ceiling = limit;
    let reachedCount = 1;
    reached[0] = source;
    queue[0] = source;
    distances[source] = 0;
    for (let head = 0, tail = 1; head !== tail; head = head === last ? 0 : head + 1) {
      const literal = queue[head];
      isQueued[literal] = 0;
      if (distances[literal] + this.leastLength >= ceiling) continue;
      for (let edge = this.heads[literal]; edge !== NONE; edge = nextEdges[edge]) {
        work += 2;
        const target = targets[edge];
        const distance = distances[literal] + lengths[edge >> 1];
        if (distance >= ceiling || distance >= distances[target]) continue;
        if (distances[target] === Infinity) reached[reachedCount++] = target;
        distances[target] = distance;
        this.parents[target] = literal;
        this.parentClauses[target] = edge >> 1;
        if (target === negate(source)) ceiling = distance;
        if (isQueued[target] === 1) continue;
        isQueued[target] = 1;
        queue[tail] = target;
        tail = tail === last ? 0 : tail + 1;
      }
    }
    this.meter.add(work);
    return reachedCount;
  }
}
