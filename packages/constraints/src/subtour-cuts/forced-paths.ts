import { Meter, type Task } from '@pincer/core';

/** What is left to choose, once every edge that all Hamiltonian cycles use has been taken. */
export interface Skeleton {
  /** The paths of taken edges. A vertex that has none is a path by itself. */
  readonly paths: readonly (readonly number[])[];
  /** For each vertex, the neighbours that it may still be joined to. Only ends of paths have any. */
  readonly open: readonly ReadonlySet<number>[];
}

class Forcing {
  readonly open: Set<number>[];
  readonly taken: number[][];
  isRefuted = false;
  /** For each end of a path, its other end. */
  private readonly farEnd: Int32Array;
  private readonly queue: number[];
  private pathCount: number;

  constructor(neighbours: readonly number[][]) {
    this.open = neighbours.map((list) => new Set(list));
    this.taken = neighbours.map(() => []);
    this.queue = [...neighbours.keys()];
    this.farEnd = Int32Array.from(this.queue);
    this.pathCount = neighbours.length;
  }

  take(u: number, v: number): void {
    const { open, taken, farEnd } = this;
    if (taken[u].includes(v)) return;
    this.isRefuted ||= !open[u].has(v);
    // The edge that closes the last path is left open, so that paths never become a cycle.
    if (this.isRefuted || this.pathCount === 1) return;
    const [left, right] = [farEnd[u], farEnd[v]];
    farEnd[left] = right;
    farEnd[right] = left;
    this.pathCount--;
    this.drop(u, v);
    for (const [end, other] of [
      [u, v],
      [v, u],
    ]) {
      if (taken[end].push(other) === 2) for (const spare of open[end]) this.drop(end, spare);
    }
    if (this.pathCount > 1) this.drop(left, right);
  }

  *settle(): Task {
    const { open, taken, queue } = this;
    const meter = new Meter();
    while (queue.length > 0 && !this.isRefuted) {
      const vertex = queue.pop() as number;
      const degree = open[vertex].size + taken[vertex].length;
      if (degree < 2) this.isRefuted = true;
      if (degree === 2) for (const other of [...open[vertex]]) this.take(vertex, other);
      if (meter.add(10)) yield meter.take();
    }
  }

  paths(): number[][] {
    const ends = [...this.taken.keys()].filter(
      (vertex) => this.taken[vertex].length < 2 && vertex <= this.farEnd[vertex],
    );
    return ends.map((end) => {
      const path = [end];
      for (let vertex = end; vertex !== this.farEnd[end]; path.push(vertex)) {
        const [first, second] = this.taken[vertex];
        vertex = first === path.at(-2) ? second : first;
      }
      return path;
    });
  }

  private drop(u: number, v: number): void {
    if (this.open[u].delete(v) && this.open[v].delete(u)) this.queue.push(u, v);
  }
}

/**
 * Takes the fixed edges, and both edges of any vertex that has only two. Drops the other edges of a
 * vertex that has its two, and any edge that would close a path early. Gives `undefined` when that
 * shows there to be no cycle.
 */
export function* forcePaths(
  neighbours: readonly number[][],
  fixed: readonly (readonly [number, number])[],
): Task<Skeleton | undefined> {
  const forcing = new Forcing(neighbours);
  for (const [u, v] of fixed) forcing.take(u, v);
  yield* forcing.settle();
  return forcing.isRefuted ? undefined : { paths: forcing.paths(), open: forcing.open };
}
