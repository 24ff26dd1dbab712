import type { Assignment, Problem } from '@pincer/core';
import { graphOf } from '@pincer/problems';
import type { Picture } from './messages.js';

const MOST_VERTICES = 150;
const MOST_EDGES = 1500;

/** The cut or the cycle of an assignment, if the problem is a graph small enough to draw. */
export function pictureOf(problem: Problem, assignment: Assignment): Picture | undefined {
  const graph = graphOf(problem);
  if (!graph || graph.vertexCount > MOST_VERTICES || graph.from.length > MOST_EDGES)
    return undefined;
  const labels = graph.names ?? Array.from({ length: graph.vertexCount }, (_, i) => `${i + 1}`);
  const cycle = (problem.describe?.(assignment).cycle as unknown[] | undefined)?.map(String);
  const sides = cycle ? labels.map(() => 0) : [...problem.decode(assignment)];
  const isMarked = (from: number, to: number): boolean => {
    if (!cycle) return graph.directed ? sides[from] > sides[to] : sides[from] !== sides[to];
    const apart = Math.abs(cycle.indexOf(labels[from]) - cycle.indexOf(labels[to]));
    return apart === 1 || apart === cycle.length - 1;
  };
  const edges = Array.from(graph.from, (source, i) => {
    const target = graph.to[i];
    return { source, target, isMarked: isMarked(source, target) };
  });
  const caption = cycle
    ? 'The dark edges are the cycle.'
    : 'Colours are the two sides, and the dark edges are cut.';
  return { labels, sides, edges, caption };
}
