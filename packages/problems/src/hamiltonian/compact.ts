import { FormulaBuilder, literalOf, negate, type Task } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { neighboursOf } from './cycle.js';
import { checkSize, type Encoded, type Tie } from './encoded.js';

/** The variables that hold one position's number, lowest bit first. */
interface Field {
  readonly first: number;
  readonly width: number;
}

/** One way for a position to hold `vertex`. Some literal of `unless` is true in any other case. */
interface Way {
  readonly vertex: number;
  readonly unless: readonly number[];
}

interface Placing {
  readonly position: number;
  readonly way: Way;
}

function widthFor(values: number): number {
  return Math.ceil(Math.log2(Math.max(values, 1)));
}

function differsFrom({ first, width }: Field, value: number): number[] {
  return Array.from({ length: width }, (_, bit) =>
    literalOf(first + bit, ((value >> bit) & 1) === 1),
  );
}

/** Nearly all the clauses forbid a pair of ways, so count those from the walks to each vertex. */
function estimateLiterals(neighbours: readonly number[][], k: number, longestWay: number): number {
  const n = neighbours.length;
  let walks = neighbours.map(() => n / k);
  let ways = walks;
  for (let step = 1; step < k; step++) {
    const shorter = walks;
    const longer = neighbours.map((list) => list.reduce((sum, other) => sum + shorter[other], 0));
    ways = ways.map((count, vertex) => count + longer[vertex]);
    walks = longer;
  }
  return longestWay * ways.reduce((sum, count, v) => sum + count ** 2 + 2 * n * walks[v], 0);
}

class CompactClauses {
  readonly ties: Tie[] = [];
  private readonly ways: Way[][] = [[{ vertex: 0, unless: [] }]];

  constructor(
    private readonly builder: FormulaBuilder,
    private readonly neighbours: readonly number[][],
  ) {}

  /** A position that holds a vertex number. */
  *addNumbered(field: Field): Task {
    const here = this.neighbours.map((_, vertex) => ({
      vertex,
      unless: differsFrom(field, vertex),
    }));
    for (let value = here.length; value < 2 ** field.width; value++) {
      this.builder.addHard(differsFrom(field, value));
    }
    yield* this.requireEdgeTo(here);
    for (const before of this.ways[this.ways.length - 1]) {
      for (const vertex of this.neighbours[before.vertex]) this.tie(before, vertex, field, vertex);
    }
    this.ways.push(here);
  }

  /** A position that says which neighbour of the vertex before it comes next. */
  addRelative(field: Field): void {
    const here: Way[] = [];
    for (const before of this.ways[this.ways.length - 1]) {
      const list = this.neighbours[before.vertex];
      for (let index = 0; index < 2 ** field.width; index++) {
        const unless = [...before.unless, ...differsFrom(field, index)];
        if (index < list.length) here.push({ vertex: list[index], unless });
        else this.builder.addHard(unless);
      }
      for (const [index, vertex] of list.entries()) this.tie(before, vertex, field, index);
    }
    this.ways.push(here);
  }

  *close(fixed: Graph['fixed']): Task {
    const n = this.neighbours.length;
    yield* this.requireEdgeTo(this.ways[0]);
    const placings = this.neighbours.map((): Placing[] => []);
    for (const [position, ways] of this.ways.entries()) {
      for (const way of ways) placings[way.vertex].push({ position, way });
    }
    for (const list of placings) yield* this.forbidPairs(list, list, (gap) => gap > 0);
    const isApart = (gap: number): boolean => Math.abs(gap) !== 1 && Math.abs(gap) !== n - 1;
    for (const [u, v] of fixed) yield* this.forbidPairs(placings[u], placings[v], isApart);
  }

  private *forbidPairs(lefts: Placing[], rights: Placing[], isBad: (gap: number) => boolean): Task {
    for (const left of lefts) {
      for (const right of rights) {
        if (isBad(right.position - left.position)) this.exclude(left.way, right.way);
      }
      yield 0;
    }
  }

  private *requireEdgeTo(next: readonly Way[]): Task {
    for (const before of this.ways[this.ways.length - 1]) {
      const adjacent = new Set(this.neighbours[before.vertex]);
      for (const way of next) if (!adjacent.has(way.vertex)) this.exclude(before, way);
      yield 0;
    }
  }

  /** A step from `before` to vertex v puts this value in the next field. */
  private tie(before: Way, v: number, field: Field, value: number): void {
    for (const literal of differsFrom(field, value)) {
      const unless = [...before.unless, negate(literal)];
      this.ties.push({ u: before.vertex, v, unless, step: 'not forward' });
    }
  }

  private exclude(left: Way, right: Way): void {
    this.builder.addHard([...left.unless, ...right.unless]);
  }
}

/**
 * Miyazaki and Iwama's second encoding. Vertex 0 is first, every k-th position holds a vertex in
 * binary, and each position between holds the index of a neighbour.
 */
export function* compact(graph: Graph, k: number): Task<Encoded> {
  const neighbours = neighboursOf(graph);
  const vertexWidth = widthFor(graph.vertexCount);
  const indexWidth = widthFor(neighbours.reduce((most, list) => Math.max(most, list.length), 0));
  checkSize('compact', estimateLiterals(neighbours, k, vertexWidth + (k - 1) * indexWidth));
  const builder = new FormulaBuilder();
  const clauses = new CompactClauses(builder, neighbours);
  const fields: Field[] = [{ first: 0, width: 0 }];
  for (let position = 1; position < graph.vertexCount; position++) {
    const isNumbered = position % k === 0;
    const field = { first: builder.variableCount, width: isNumbered ? vertexWidth : indexWidth };
    builder.ensureVariables(field.first + field.width);
    fields.push(field);
    if (isNumbered) yield* clauses.addNumbered(field);
    else clauses.addRelative(field);
  }
  yield* clauses.close(graph.fixed);
  const formula = builder.build();
  return {
    formula,
    ties: clauses.ties,
    cycleOf(model) {
      const cycle: number[] = [];
      for (const [position, { first, width }] of fields.entries()) {
        const value = model
          .subarray(first, first + width)
          .reduceRight((sum, bit) => 2 * sum + bit, 0);
        cycle.push(position % k === 0 ? value : neighbours[cycle[position - 1]][value]);
      }
      return cycle;
    },
    modelOf(cycle) {
      const model = new Uint8Array(formula.variableCount);
      for (const [position, { first, width }] of fields.entries()) {
        const vertex = cycle[position];
        const value = position % k === 0 ? vertex : neighbours[cycle[position - 1]].indexOf(vertex);
        for (let bit = 0; bit < width; bit++) model[first + bit] = (value >> bit) & 1;
      }
      return model;
    },
  };
}
