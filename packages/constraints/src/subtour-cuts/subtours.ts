/** Disjoint cycles that cover a graph. Vertex v is joined to `mates[2v]` and `mates[2v + 1]`. */
export class Subtours {
  /** The vertices of each cycle, in order, as of the last `trace`. */
  cycles: number[][] = [];
  private readonly mates: Int32Array;
  private readonly cycleOf: Int32Array;

  constructor(vertexCount: number) {
    this.mates = new Int32Array(2 * vertexCount);
    this.cycleOf = new Int32Array(vertexCount);
  }

  clear(): void {
    this.mates.fill(-1);
  }

  join(u: number, v: number): void {
    this.replace(u, -1, v);
    this.replace(v, -1, u);
  }

  areJoined(u: number, v: number): boolean {
    return this.mates[2 * u] === v || this.mates[2 * u + 1] === v;
  }

  areApart(u: number, v: number): boolean {
    return this.cycleOf[u] !== this.cycleOf[v];
  }

  trace(): void {
    const { mates, cycleOf } = this;
    cycleOf.fill(-1);
    this.cycles = [];
    for (let start = 0; start < cycleOf.length; start++) {
      const cycle: number[] = [];
      for (let vertex = start; cycleOf[vertex] < 0; ) {
        cycleOf[vertex] = this.cycles.length;
        cycle.push(vertex);
        vertex = mates[2 * vertex + (cycleOf[mates[2 * vertex]] < 0 ? 0 : 1)];
      }
      if (cycle.length > 0) this.cycles.push(cycle);
    }
  }

  /**
   * Makes one cycle of two wherever an edge of each can be traded for two edges between them.
   * Only `open` edges are traded.
   */
  patch(open: readonly ReadonlySet<number>[]): void {
    const { mates, cycleOf, cycles } = this;
    const leaders = Int32Array.from(cycles.keys());
    const leaderOf = (vertex: number): number => {
      let cycle = cycleOf[vertex];
      for (; leaders[cycle] !== cycle; cycle = leaders[cycle])
        leaders[cycle] = leaders[leaders[cycle]];
      return cycle;
    };
    for (const [u, neighbours] of open.entries()) {
      for (const v of neighbours) {
        for (let choice = 0; choice < 4 && leaderOf(u) !== leaderOf(v); choice++) {
          const nextU = mates[2 * u + (choice & 1)];
          const nextV = mates[2 * v + (choice >> 1)];
          if (!open[nextU].has(nextV) || !neighbours.has(nextU) || !open[v].has(nextV)) continue;
          this.replace(u, nextU, v);
          this.replace(v, nextV, u);
          this.replace(nextU, u, nextV);
          this.replace(nextV, v, nextU);
          leaders[leaderOf(u)] = leaderOf(v);
        }
      }
    }
    this.trace();
  }

  private replace(vertex: number, old: number, mate: number): void {
    this.mates[2 * vertex + (this.mates[2 * vertex] === old ? 0 : 1)] = mate;
  }
}
