import type { CutGraph } from '../cut-graph.js';

/** A graph on the same vertices with fewer edges, and the same least cost. */
export interface Reduction {
  readonly graph: CutGraph;
  /** Turns a cut of `graph` into one of the graph before, at no more cost. True keeps its side. */
  lift(sides: Uint8Array): void;
}
