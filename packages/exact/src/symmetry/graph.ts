import { type Formula, type Meter, negate, type Task } from '@pincer/core';

/**
 * The vertices are the literals, then the hard clauses of over two literals, then the soft clauses.
 * A literal is joined to its negation and to its clauses. A hard clause of two is just an edge.
 */
export interface Graph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly literalCount: number;
  readonly firstSoft: number;
}

export function* graphOf(formula: Formula, meter: Meter): Task<Graph> {
  const { variableCount, hardCount, clauseCount, literals } = formula;
  const literalCount = 2 * variableCount;
  let vertexCount = literalCount;
  function* visitEdges(visit: (one: number, other: number) => void): Task {
    for (let literal = 0; literal < literalCount; literal += 2) visit(literal, negate(literal));
    vertexCount = literalCount;
    for (let clause = 0; clause < clauseCount; clause++) {
      const start = formula.starts[clause];
      const end = formula.starts[clause + 1];
      if (clause < hardCount && end - start === 2) {
        visit(literals[start], literals[start + 1]);
      } else {
        for (let i = start; i < end; i++) visit(literals[i], vertexCount);
        vertexCount++;
      }
      if (meter.add(3 * (end - start))) yield meter.take();
    }
  }
  // Each entry first counts a vertex's edges, then marks their end, and at last their start.
  const starts = new Int32Array(literalCount + clauseCount + 1);
  yield* visitEdges((one, other) => {
    starts[one]++;
    starts[other]++;
  });
  for (let vertex = 1; vertex <= vertexCount; vertex++) starts[vertex] += starts[vertex - 1];
  const neighbours = new Int32Array(starts[vertexCount]);
  yield* visitEdges((one, other) => {
    neighbours[--starts[one]] = other;
    neighbours[--starts[other]] = one;
  });
  const firstSoft = vertexCount - (clauseCount - hardCount);
  return { starts: starts.subarray(0, vertexCount + 1), neighbours, literalCount, firstSoft };
}
