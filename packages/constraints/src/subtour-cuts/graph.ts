import { type Circuit, type Formula, Meter, type Task } from '@pincer/core';

export type Edge = readonly [number, number];

/** A circuit's graph with the directions forgotten. Every circuit is a Hamiltonian cycle of it. */
export interface UndirectedGraph {
  /** The distinct neighbours of each vertex in rising order, itself left out. */
  readonly neighbours: readonly number[][];
  /** The edges of which a hard clause demands one arc or the other. */
  readonly fixed: readonly Edge[];
}

export function* undirectedGraphOf(formula: Formula, circuit: Circuit): Task<UndirectedGraph> {
  const { vertexCount, from, to, used } = circuit;
  const { hardCount, starts, literals } = formula;
  const meter = new Meter();
  const lists = Array.from({ length: vertexCount }, (): number[] => []);
  const arcOf = new Int32Array(2 * formula.variableCount).fill(-1);
  for (let arc = 0; arc < used.length; arc++) {
    if (from[arc] === to[arc]) continue;
    arcOf[used[arc]] = arc;
    lists[from[arc]].push(to[arc]);
    lists[to[arc]].push(from[arc]);
    if (meter.add(2)) yield meter.take();
  }
  const neighbours: number[][] = [];
  for (const list of lists) {
    neighbours.push([...new Set(list)].sort((left, right) => left - right));
    if (meter.add(4 * list.length)) yield meter.take();
  }
  const fixed: Edge[] = [];
  for (let clause = 0; clause < hardCount; clause++) {
    if (meter.add(1)) yield meter.take();
    if (starts[clause + 1] - starts[clause] > 2) continue;
    const first = arcOf[literals[starts[clause]]];
    const last = arcOf[literals[starts[clause + 1] - 1]];
    if (first < 0 || last < 0) continue;
    const isOneEdge = first === last || (from[first] === to[last] && to[first] === from[last]);
    if (isOneEdge) fixed.push([from[first], to[first]]);
  }
  return { neighbours, fixed };
}
