import { ALWAYS, type Formula, FormulaBuilder, literalOf, negate, type Task } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { isPause } from '../input/pause.js';
import type { Encoded, Tie } from './encoded.js';

/** The graph as a circuit, with a new variable for each arc, and clauses for the ties and fixed edges. */
export function* impliedCircuit(graph: Graph, encoded: Encoded): Task<Formula> {
  const { formula, ties, cycleOf } = encoded;
  const { vertexCount } = graph;
  const builder = new FormulaBuilder(formula.variableCount);
  const from: number[] = [];
  const to: number[] = [];
  const arcs = new Map<number, number>();
  const keyOf = (u: number, v: number): number => Math.min(u, v) * vertexCount + Math.max(u, v);
  const literalAt = (arc: number): number => literalOf(formula.variableCount + arc);
  const addEdge = (u: number, v: number): void => {
    if (u === v || arcs.has(keyOf(u, v))) return;
    arcs.set(keyOf(u, v), from.length);
    from.push(u, v);
    to.push(v, u);
  };
  const demand = ({ u, v, unless, step }: Tie): void => {
    const first = arcs.get(keyOf(u, v)) as number;
    const [forward, backward] = from[first] === u ? [first, first + 1] : [first + 1, first];
    const arc = step === 'not forward' ? negate(literalAt(forward)) : literalAt(forward);
    builder.addHard(step === 'either' ? [arc, literalAt(backward), ...unless] : [arc, ...unless]);
  };
  if (ties) {
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      addEdge(graph.from[edge], graph.to[edge]);
      if (isPause(edge)) yield 0;
    }
    for (const [u, v] of graph.fixed) demand({ u, v, unless: [], step: 'either' });
    let count = 0;
    for (const tie of ties) {
      demand(tie);
      if (isPause(count++)) yield 0;
    }
  } else {
    // The graph is known to have just this cycle, or none.
    const cycle = cycleOf(Uint8Array.of(1));
    for (const [place, vertex] of cycle.entries())
      addEdge(vertex, cycle[(place + 1) % vertexCount]);
  }
  const ends = { from: Int32Array.from(from), to: Int32Array.from(to) };
  const used = ends.from.map((_, arc) => literalAt(arc));
  return builder.addGlobal({ kind: 'circuit', guard: ALWAYS, vertexCount, ...ends, used }).build();
}
