import type { Graph } from '../graphs/graph.js';

/** The distinct neighbours of each vertex, itself left out. */
export function neighboursOf({ vertexCount, edgeCount, from, to }: Graph): number[][] {
  const lists = Array.from({ length: vertexCount }, (): number[] => []);
  for (let edge = 0; edge < edgeCount; edge++) {
    if (from[edge] === to[edge]) continue;
    lists[from[edge]].push(to[edge]);
    lists[to[edge]].push(from[edge]);
  }
  return lists.map((list) => [...new Set(list)].sort((left, right) => left - right));
}

/** Why `cycle` is not a Hamiltonian cycle with every fixed edge, or `undefined` if it is one. */
export function faultOfCycle(graph: Graph, cycle: readonly number[]): string | undefined {
  const { vertexCount, from, to } = graph;
  const pair = (u: number, v: number): string => `${graph.labelOf(u)} and ${graph.labelOf(v)}`;
  if (vertexCount === 0) return 'a graph with no vertices has no cycle';
  const positions = new Int32Array(vertexCount).fill(-1);
  for (const [position, vertex] of cycle.entries()) {
    if (positions[vertex] >= 0) return `the cycle visits vertex ${graph.labelOf(vertex)} twice`;
    positions[vertex] = position;
  }
  if (positions.includes(-1)) {
    return `the cycle misses vertex ${graph.labelOf(positions.indexOf(-1))}`;
  }
  const after = (vertex: number): number => cycle[(positions[vertex] + 1) % vertexCount];
  // An edge serves one step only, so a cycle on two vertices needs two parallel edges.
  const isServed = new Uint8Array(vertexCount);
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    if (after(from[edge]) === to[edge] && !isServed[from[edge]]) isServed[from[edge]] = 1;
    else if (after(to[edge]) === from[edge]) isServed[to[edge]] = 1;
  }
  const stuck = cycle.find((vertex) => !isServed[vertex]);
  if (stuck !== undefined) return `there is no edge between ${pair(stuck, after(stuck))}`;
  const skipped = graph.fixed.find(([u, v]) => after(u) !== v && after(v) !== u);
  return skipped && `the cycle leaves out the fixed edge between ${pair(...skipped)}`;
}

export function startAt(cycle: readonly number[], vertex: number): number[] {
  const position = cycle.indexOf(vertex);
  return [...cycle.slice(position), ...cycle.slice(0, position)];
}
