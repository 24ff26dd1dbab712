import { PincerError, problemOf, type Task } from '@pincer/core';
import type { Encoding } from '../formats.js';
import type { Graph } from '../graphs/graph.js';
import { fail } from '../input/place.js';
import type { TracedProblem } from '../origin.js';
import { compact } from './compact.js';
import { faultOfCycle, startAt } from './cycle.js';
import { edgePosition } from './edge-position.js';
import { checkSize, type Encoded, settled } from './encoded.js';
import { impliedCircuit } from './implied-circuit.js';
import { successor } from './successor.js';

const ENCODERS: Record<Encoding, (graph: Graph) => Task<Encoded>> = {
  successor,
  'edge-position': edgePosition,
  compact: (graph) => compact(graph, 2),
  'compact-1': (graph) => compact(graph, 1),
  'compact-2': (graph) => compact(graph, 2),
  'compact-3': (graph) => compact(graph, 3),
};

/** No encoding takes fewer literals for an edge that it leaves open. */
const LITERALS_PER_EDGE = 30;

function checkFixedEdges(graph: Graph): void {
  const keyOf = (u: number, v: number): number =>
    Math.min(u, v) * graph.vertexCount + Math.max(u, v);
  const missing = new Map(graph.fixed.map((edge) => [keyOf(...edge), edge]));
  for (let edge = 0; edge < graph.edgeCount && missing.size > 0; edge++) {
    missing.delete(keyOf(graph.from[edge], graph.to[edge]));
  }
  for (const [u, v] of missing.values()) {
    fail(`the fixed edge between ${graph.labelOf(u)} and ${graph.labelOf(v)} is not in the graph`);
  }
}

function* encode(graph: Graph, encoding: Encoding): Task<Encoded> {
  const { vertexCount, edgeCount, fixed } = graph;
  if (vertexCount < 3) {
    const cycle = [0, 1].slice(0, vertexCount);
    return settled(faultOfCycle(graph, cycle) ? undefined : cycle);
  }
  if (edgeCount < vertexCount || fixed.some(([u, v]) => u === v)) return settled(undefined);
  checkSize(encoding, edgeCount * LITERALS_PER_EDGE);
  return yield* ENCODERS[encoding](graph);
}

/** The digits of its assignment are the variables of the encoding. `describe` gives the cycle. */
export function* hamiltonianProblem(
  graph: Graph,
  encoding: Encoding = 'successor',
): Task<TracedProblem> {
  checkFixedEdges(graph);
  const encoded = yield* encode(graph, encoding);
  const { formula, cycleOf, modelOf } = encoded;
  const implied = graph.vertexCount < 3 ? undefined : yield* impliedCircuit(graph, encoded);
  const origin = { graph, assignmentOf: (cycle: readonly number[]) => modelOf(startAt(cycle, 0)) };
  return {
    ...problemOf(implied ? { ...formula, implied } : formula),
    kind: 'hamiltonian',
    origin,
    describe(model) {
      const cycle = cycleOf(model);
      const fault = faultOfCycle(graph, cycle);
      if (fault) throw new PincerError('usage', `The assignment is not a cycle: ${fault}.`);
      return { cycle: cycle.map((vertex) => graph.labelOf(vertex)) };
    },
  };
}
