import { FormulaBuilder, literalOf, negate, type Task } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { checkSize, type Encoded } from './encoded.js';

/** Miyazaki and Iwama's first encoding: a variable says that edge e is the i-th of the cycle. */
export function* edgePosition(graph: Graph): Task<Encoded> {
  const { vertexCount: n, edgeCount: m, from, to } = graph;
  checkSize('edge-position', n * m * m);
  const edges = [...graph.weights.keys()];
  const incident = Array.from({ length: n }, (): number[] => []);
  for (const edge of edges.filter((edge) => from[edge] !== to[edge])) {
    incident[from[edge]].push(edge);
    incident[to[edge]].push(edge);
  }
  checkSize(
    'edge-position',
    incident.reduce((sum, list) => sum + (n * list.length) ** 2, n * m * m),
  );
  const builder = new FormulaBuilder(n * m);
  const at = (position: number, some: readonly number[]): number[] =>
    position < 0 || position >= n ? [] : some.map((edge) => literalOf(position * m + edge));
  const otherEnd = (edge: number, vertex: number): number => from[edge] + to[edge] - vertex;
  const between = (u: number, v: number): number[] =>
    incident[u].filter((edge) => otherEnd(edge, u) === v);
  const anywhere = (some: readonly number[]): number[] => incident.flatMap((_, i) => at(i, some));
  const exclude = (literal: number, others: readonly number[]): void => {
    for (const other of others) builder.addHard([negate(literal), negate(other)]);
  };

  for (let position = 0; position < n; position++) {
    const choices = at(position, edges);
    builder.addHard(choices);
    for (const [edge, choice] of choices.entries()) {
      if (from[edge] === to[edge]) builder.addHard([negate(choice)]);
      exclude(choice, choices.slice(edge + 1));
      yield 0;
    }
    const touchesStart = at(position, incident[0]);
    if (position === 0 || position === n - 1) builder.addHard(touchesStart);
    else for (const literal of touchesStart) builder.addHard([negate(literal)]);
  }
  // Every other vertex touches two chosen edges, which are consecutive, and no more.
  for (const list of incident.slice(1)) {
    builder.addHard(anywhere(list));
    for (let position = 0; position < n; position++) {
      for (const literal of at(position, list)) {
        builder.addHard([negate(literal), ...at(position - 1, list), ...at(position + 1, list)]);
        for (let later = position + 2; later < n; later++) exclude(literal, at(later, list));
      }
      yield 0;
    }
  }
  for (const [u, v] of graph.fixed) builder.addHard(anywhere(between(u, v)));

  return {
    formula: builder.build(),
    ties: edges
      .filter((edge) => from[edge] !== to[edge])
      .flatMap((edge) =>
        anywhere([edge]).map((placed) => ({
          u: from[edge],
          v: to[edge],
          unless: [negate(placed)],
          step: 'either' as const,
        })),
      ),
    cycleOf(model) {
      const cycle = [0];
      for (let i = 0; i < n - 1; i++)
        cycle.push(otherEnd(model.indexOf(1, i * m) - i * m, cycle[i]));
      return cycle;
    },
    modelOf(cycle) {
      const model = new Uint8Array(n * m);
      for (const [i, vertex] of cycle.entries()) {
        model[i * m + between(vertex, cycle[(i + 1) % n])[0]] = 1;
      }
      return model;
    },
  };
}
