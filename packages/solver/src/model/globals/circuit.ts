import { listOf, misuse } from '../expressions/arguments.js';
import { Condition, conditionOf, type Reader, type Truth } from '../expressions/expressions.js';
import { and, exactly, not, or } from '../expressions/logic.js';
import { globalCondition, witness } from './operands.js';

/** Vertices are any values, told apart as a `Map` tells its keys apart. */
export interface Arc {
  readonly from: unknown;
  readonly to: unknown;
  readonly used: Truth;
}

interface Graph {
  readonly vertexCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly used: readonly Condition[];
}

/** The vertices on the way from vertex 0 until it ends or repeats, and whether it is a circuit. */
function walk(graph: Graph, reader: Reader): { isVisited: Uint8Array; isCircuit: boolean } {
  const { vertexCount, from, to, used } = graph;
  const next = new Int32Array(vertexCount).fill(-1);
  let usedCount = 0;
  for (let arc = 0; arc < used.length; arc++) {
    if (!reader.holds(used[arc])) continue;
    next[from[arc]] = to[arc];
    usedCount++;
  }
  const isVisited = new Uint8Array(vertexCount);
  let vertex = 0;
  for (; vertex >= 0 && isVisited[vertex] === 0; vertex = next[vertex]) isVisited[vertex] = 1;
  const isCircuit = vertex === 0 && usedCount === vertexCount && !isVisited.includes(0);
  return { isVisited, isCircuit };
}

/**
 * Some vertex is not left once, or not entered once. Failing that the arcs form several cycles, so
 * no used arc leaves some set of vertices that holds vertex 0 but not all.
 */
function noCircuit(broken: Condition, graph: Graph): Condition {
  const { vertexCount, from, to, used } = graph;
  const ends = Array.from({ length: 2 * vertexCount }, (): Condition[] => []);
  used.forEach((condition, arc) => {
    ends[from[arc]].push(condition);
    ends[vertexCount + to[arc]].push(condition);
  });
  const walks = new WeakMap<Reader, Uint8Array>();
  const visitedIn = (reader: Reader): Uint8Array => {
    const isVisited = walks.get(reader) ?? walk(graph, reader).isVisited;
    walks.set(reader, isVisited);
    return isVisited;
  };
  const inside = Array.from({ length: vertexCount }, (_, vertex) => {
    const flag = witness(broken, [0, 1], (reader) => visitedIn(reader)[vertex]);
    return new Condition('isSet', flag.operands);
  });
  const stays = used.map((condition, arc) =>
    or(not(condition), not(inside[from[arc]]), inside[to[arc]]),
  );
  const hasWrongDegree = ends.map((arcs) => not(exactly(1, arcs)));
  return or(hasWrongDegree, and(inside[0], not(and(inside)), stays));
}

/** The used arcs form one cycle through every vertex that an arc names. */
export function circuit(arcs: Iterable<Arc>): Condition {
  const listed = listOf(arcs, 'circuit');
  if (listed.length === 0) return and();
  const numbers = new Map<unknown, number>();
  const numberOf = (vertex: unknown): number => {
    if (!numbers.has(vertex)) numbers.set(vertex, numbers.size);
    return numbers.get(vertex) as number;
  };
  const [from, to] = [new Int32Array(listed.length), new Int32Array(listed.length)];
  const used = listed.map((arc, i) => {
    if (arc?.from === undefined || arc.to === undefined || arc.used === undefined) {
      misuse(`Arc ${i} of circuit needs from, to and used.`);
    }
    from[i] = numberOf(arc.from);
    to[i] = numberOf(arc.to);
    return conditionOf(arc.used);
  });
  const graph = { vertexCount: numbers.size, from, to, used };
  const recipe = { op: 'circuit', of: used, from, to } as const;
  const condition = globalCondition(used, recipe, {
    holds: (reader) => walk(graph, reader).isCircuit,
    toConstraint: (guard, _, literalFor) => ({
      ...graph,
      kind: 'circuit',
      guard,
      used: Int32Array.from(used.map(literalFor)),
    }),
    violation: (): Condition => noCircuit(condition, graph),
  });
  return condition;
}
