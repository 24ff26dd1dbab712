import type { Tours } from '@pincer/constraints';

export const OPEN = 0;
export const FORCED = 1;
export const BANNED = 2;

/** The circuit's graph without directions, in which a search forces and bans edges. */
export class EdgeGraph {
  readonly states: Uint8Array;
  /** The edges that were decided, oldest first. */
  readonly trail: Int32Array;
  size = 0;
  forcedCount = 0;
  /** Vertex v has the edges incident[starts[v]] up to incident[starts[v + 1]]. */
  readonly starts: Int32Array;
  readonly incident: Int32Array;
  private readonly forcedDegrees: Int32Array;
  private readonly possibleDegrees: Int32Array;

  /** Edge e joins ends[2e] and ends[2e + 1]. */
  constructor(
    readonly vertexCount: number,
    readonly ends: Int32Array,
    readonly costs: Float64Array,
  ) {
    this.states = new Uint8Array(costs.length);
    this.trail = new Int32Array(costs.length);
    this.forcedDegrees = new Int32Array(vertexCount);
    this.possibleDegrees = new Int32Array(vertexCount);
    for (let i = 0; i < ends.length; i++) this.possibleDegrees[ends[i]]++;
    this.starts = new Int32Array(vertexCount + 1);
    for (let v = 0; v < vertexCount; v++)
      this.starts[v + 1] = this.starts[v] + this.possibleDegrees[v];
    const free = this.starts.slice();
    this.incident = new Int32Array(ends.length);
    for (let i = 0; i < ends.length; i++) this.incident[free[ends[i]]++] = i >> 1;
  }

  /** An edge costs what its cheapest arc does, so no tour is cheaper than its edges. */
  static of({ circuit: { vertexCount, from, to }, costs }: Tours): EdgeGraph {
    const edgeOf = new Int32Array(vertexCount * vertexCount).fill(-1);
    const ends = new Int32Array(2 * costs.length);
    const least = new Float64Array(costs.length).fill(Infinity);
    let count = 0;
    for (let arc = 0; arc < costs.length; arc++) {
      if (from[arc] === to[arc]) continue;
      const pair = Math.min(from[arc], to[arc]) * vertexCount + Math.max(from[arc], to[arc]);
      if (edgeOf[pair] < 0) edgeOf[pair] = count++;
      const edge = edgeOf[pair];
      ends[2 * edge] = from[arc];
      ends[2 * edge + 1] = to[arc];
      least[edge] = Math.min(least[edge], costs[arc]);
    }
    return new EdgeGraph(vertexCount, ends.slice(0, 2 * count), least.slice(0, count));
  }

  otherEnd(edge: number, vertex: number): number {
    return this.ends[2 * edge] + this.ends[2 * edge + 1] - vertex;
  }

  /** A graph of the edges that are not banned, all of them open. */
  withoutBanned(): EdgeGraph {
    const ends = this.ends.filter((_, i) => this.states[i >> 1] !== BANNED);
    const costs = this.costs.filter((_, edge) => this.states[edge] !== BANNED);
    return new EdgeGraph(this.vertexCount, ends, costs);
  }

  decide(edge: number, state: typeof FORCED | typeof BANNED): void {
    this.states[edge] = state;
    this.trail[this.size++] = edge;
    this.count(edge, 1);
  }

  /** Gives each vertex two edges, from this place of the trail on. False if it cannot. */
  propagate(from: number): boolean {
    for (let i = 2 * from; i < 2 * this.size; i++) {
      const vertex = this.ends[2 * this.trail[i >> 1] + (i & 1)];
      const forced = this.forcedDegrees[vertex];
      const possible = this.possibleDegrees[vertex];
      if (forced > 2 || possible < 2) return false;
      if (forced === possible || (forced < 2 && possible > 2)) continue;
      for (let j = this.starts[vertex]; j < this.starts[vertex + 1]; j++) {
        const edge = this.incident[j];
        if (this.states[edge] === OPEN) this.decide(edge, forced === 2 ? BANNED : FORCED);
      }
    }
    return true;
  }

  undo(size: number): void {
    while (this.size > size) {
      const edge = this.trail[--this.size];
      this.count(edge, -1);
      this.states[edge] = OPEN;
    }
  }

  private count(edge: number, change: number): void {
    const isForced = this.states[edge] === FORCED;
    const degrees = isForced ? this.forcedDegrees : this.possibleDegrees;
    degrees[this.ends[2 * edge]] += isForced ? change : -change;
    degrees[this.ends[2 * edge + 1]] += isForced ? change : -change;
    if (isForced) this.forcedCount += change;
  }
}
