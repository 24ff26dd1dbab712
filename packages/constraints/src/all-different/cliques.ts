import { ALWAYS, type AllDifferent, type Meter, type Task } from '@pincer/core';

/** Cliques are grown until this much work is spent. The pairs left over stay as they are. */
const CLIQUE_WORK = 20_000_000;

type Graph = Map<number, Set<number>>;

function isPlainPair({ items, guard }: AllDifferent): boolean {
  if (guard !== ALWAYS || items.length !== 2) return false;
  const [one, other] = items;
  return (
    one.offset === other.offset &&
    one.column !== other.column &&
    Math.min(one.column, other.column) >= 0
  );
}

function graphOf(pairs: readonly AllDifferent[]): Graph {
  const graph: Graph = new Map();
  for (const { items } of pairs) {
    for (const [i, { column }] of items.entries()) {
      graph.set(column, (graph.get(column) ?? new Set<number>()).add(items[1 - i].column));
    }
  }
  return graph;
}

/** Extends an edge, each time by the common neighbour that keeps the most others. */
function growClique(graph: Graph, one: number, other: number, meter: Meter): number[] {
  const among = (vertices: readonly number[], vertex: number): number[] => {
    const neighbours = graph.get(vertex) as Set<number>;
    meter.add(5 + 2 * vertices.length);
    return vertices.filter((candidate) => neighbours.has(candidate));
  };
  const clique = [one, other];
  const stopAt = meter.total + CLIQUE_WORK / 100;
  let candidates = among([...(graph.get(other) as Set<number>)], one);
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
  const merged = constraints.filter((constraint) => !isPlainPair(constraint));
  const pairs = constraints.filter(isPlainPair);
  const graph = graphOf(pairs);
  const uncovered = graphOf(pairs);
  if (meter.add(40 * pairs.length)) yield meter.take();
  const stopAt = meter.total + CLIQUE_WORK;
  const byDegree = [...uncovered].sort(([, left], [, right]) => right.size - left.size);
  for (const [one, others] of byDegree) {
    for (const other of others) {
      const clique = meter.total < stopAt ? growClique(graph, one, other, meter) : [one, other];
      for (const member of clique) for (const next of clique) uncovered.get(member)?.delete(next);
      const items = clique.map((column) => ({ column, offset: 0 }));
      merged.push({ kind: 'all-different', guard: ALWAYS, items });
      if (meter.add(20 + 5 * clique.length ** 2)) yield meter.take();
    }
  }
  return merged;
}
