import { ALWAYS, type AllDifferent, type Meter, type Task } from '@pincer/core';

/** Cliques are grown until this much work is spent. The pairs left over stay as they are. */
const CLIQUE_WORK = 20_000_000;

/** For each column, those that it must differ from, and whether a clique covers that pair yet. */
type Graph = Map<number, Map<number, boolean>>;

function isPlainPair({ items, guard }: AllDifferent): boolean {
  if (guard !== ALWAYS || items.length !== 2) return false;
  const [one, other] = items;
  return (
    one.offset === other.offset &&
    one.column !== other.column &&
    Math.min(one.column, other.column) >= 0
  );
}

function addEdge(graph: Graph, from: number, to: number): void {
  const neighbours = graph.get(from);
  if (neighbours) neighbours.set(to, false);
  else graph.set(from, new Map([[to, false]]));
}

function neighboursOf(graph: Graph, vertex: number): Map<number, boolean> {
  return graph.get(vertex) as Map<number, boolean>;
}

/** Extends an edge, each time by the common neighbour that keeps the most others. */
function growClique(graph: Graph, one: number, other: number, meter: Meter): number[] {
  const among = (vertices: readonly number[], vertex: number): number[] => {
    const neighbours = neighboursOf(graph, vertex);
    meter.add(10 + 4 * vertices.length);
    return vertices.filter((candidate) => neighbours.has(candidate));
  };
  const clique = [one, other];
  const stopAt = meter.total + CLIQUE_WORK / 100;
  let candidates = among([...neighboursOf(graph, other).keys()], one);
  while (candidates.length > 0) {
    let best = candidates[0];
    let kept = among(candidates, best);
    for (let i = 1; i < candidates.length && kept.length + 1 < candidates.length; i++) {
      if (meter.total > stopAt) break;
      const remaining = among(candidates, candidates[i]);
      if (remaining.length > kept.length) [best, kept] = [candidates[i], remaining];
    }
    clique.push(best);
    candidates = kept;
  }
  return clique;
}

/** Covers the pairs that must differ by cliques, on which counting sees what pairs cannot. */
export function* mergeCliques(
  constraints: readonly AllDifferent[],
  meter: Meter,
): Task<AllDifferent[]> {
  const merged: AllDifferent[] = [];
  const graph: Graph = new Map();
  for (const constraint of constraints) {
    if (isPlainPair(constraint)) {
      const [one, other] = constraint.items;
      addEdge(graph, one.column, other.column);
      addEdge(graph, other.column, one.column);
    } else merged.push(constraint);
    if (meter.add(40)) yield meter.take();
  }
  const stopAt = meter.total + CLIQUE_WORK;
  const byDegree = [...graph].sort(([, left], [, right]) => right.size - left.size);
  for (const [one, others] of byDegree) {
    for (const [other, isCovered] of others) {
      if (isCovered) continue;
      const clique = meter.total < stopAt ? growClique(graph, one, other, meter) : [one, other];
      for (const member of clique) {
        for (const next of clique) if (next !== member) neighboursOf(graph, member).set(next, true);
      }
      const items = clique.map((column) => ({ column, offset: 0 }));
      merged.push({ kind: 'all-different', guard: ALWAYS, items });
      if (meter.add(30 + 10 * clique.length ** 2)) yield meter.take();
    }
  }
  return merged;
}
