import type { Task } from '@pincer/core';
import { isPause } from '../input/pause.js';
import type { Place } from '../input/place.js';
import { add, formatWeight, isEqual, type Weight } from '../weight.js';
import { firstParallels, type Graph } from './graph.js';
import type { Reading } from './line-reader.js';

/** For the first edge on each pair, the summed weight in its direction and against it. */
interface Directions {
  readonly first: Int32Array;
  readonly along: Weight[];
  readonly against: (Weight | undefined)[];
}

function* sumDirections(graph: Graph): Task<Directions> {
  const first = yield* firstParallels(graph, false);
  const along = graph.weights.slice();
  const against = new Array<Weight | undefined>(graph.edgeCount).fill(undefined);
  for (const [edge, weight] of graph.weights.entries()) {
    const pair = first[edge];
    if (graph.from[edge] !== graph.from[pair]) against[pair] = add(against[pair] ?? 0, weight);
    else if (edge !== pair) along[pair] = add(along[pair], weight);
    if (isPause(edge)) yield 0;
  }
  return { first, along, against };
}

/** Whether the edges look like both halves of a symmetric matrix. */
function* isListedBothWays(graph: Graph): Task<boolean> {
  const { from, to } = graph;
  const balance = graph.weights.reduce<number>((sum, _, i) => sum + Math.sign(from[i] - to[i]), 0);
  if (balance !== 0) return false;
  const { first, along, against } = yield* sumDirections(graph);
  const pairs = first.filter((pair, edge) => pair === edge && from[edge] !== to[edge]);
  return pairs.length > 1 && pairs.every((pair) => isEqual(along[pair], against[pair] ?? 0));
}

/** For the layouts in which the two directions of a pair add up. */
export function* warnOfMirrors(graph: Graph, { format, place }: Reading): Task {
  if (format === 'dicut' || format === 'hamiltonian' || !(yield* isListedBothWays(graph))) return;
  place.warn('every pair is listed in both directions, and the two entries add up', 1);
}

/** Keeps one direction of each pair that is listed in both. `lines` has the line of each edge. */
export function* dropMirrors(graph: Graph, lines: readonly number[], place: Place): Task<Graph> {
  const { first, along, against } = yield* sumDirections(graph);
  const kept = graph.withoutEdges();
  for (const [edge, weight] of graph.weights.entries()) {
    const pair = first[edge];
    const mirrored = against[pair] as Weight;
    if (graph.from[edge] === graph.from[pair]) {
      kept.addEdge(graph.from[edge], graph.to[edge], weight);
    } else if (!isEqual(along[pair], mirrored)) {
      place.fail(
        `this edge weighs ${formatWeight(mirrored)} in this direction and ` +
          `${formatWeight(along[pair])} in the other: list it once, or give the format as dicut or qubo`,
        lines[edge],
      );
    }
    if (isPause(edge)) yield 0;
  }
  return kept;
}
