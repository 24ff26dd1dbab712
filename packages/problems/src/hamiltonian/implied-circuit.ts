import { ALWAYS, type Formula, FormulaBuilder, literalOf, type Task } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { isPause } from '../input/pause.js';
import type { Encoded } from './encoded.js';

/**
 * The graph as a circuit, with a new variable for each arc. Clauses say that one of an edge's arcs
 * is used if the edge is fixed, or if the encoding's variables say so.
 */
export function* impliedCircuit(graph: Graph, { formula, uses }: Encoded): Task<Formula> {
  const { vertexCount } = graph;
  const builder = new FormulaBuilder(formula.variableCount);
  const from: number[] = [];
  const to: number[] = [];
  const arcs = new Map<number, number>();
  const keyOf = (u: number, v: number): number => Math.min(u, v) * vertexCount + Math.max(u, v);
  const literalAt = (arc: number): number => literalOf(formula.variableCount + arc);
  const demand = (u: number, v: number, unless: readonly number[]): void => {
    const first = arcs.get(keyOf(u, v)) as number;
    const [forward, backward] = from[first] === u ? [first, first + 1] : [first + 1, first];
    builder.addHard([literalAt(forward), literalAt(backward), ...unless]);
  };
  // A graph that is known to have no cycle gets no arcs.
  for (let edge = 0; uses && edge < graph.edgeCount; edge++) {
    const [u, v] = [graph.from[edge], graph.to[edge]];
    if (isPause(edge)) yield 0;
    if (u === v || arcs.has(keyOf(u, v))) continue;
    arcs.set(keyOf(u, v), from.length);
    from.push(u, v);
    to.push(v, u);
  }
  for (const [u, v] of uses ? graph.fixed : []) demand(u, v, []);
  let step = 0;
  for (const { u, v, unless } of uses ?? []) {
    demand(u, v, unless);
    if (isPause(step++)) yield 0;
  }
  const ends = { from: Int32Array.from(from), to: Int32Array.from(to) };
  const used = ends.from.map((_, arc) => literalAt(arc));
  return builder.addGlobal({ kind: 'circuit', guard: ALWAYS, vertexCount, ...ends, used }).build();
}
