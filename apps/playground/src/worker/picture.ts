import type { Assignment, Problem } from '@pincer/core';
import { graphOf } from '@pincer/problems';

const MOST_VERTICES = 150;
const MOST_EDGES = 1500;

/** A small graph with an answer marked on it. */
export interface Picture {
  readonly labels: readonly string[];
  readonly sides: readonly number[];
  /** Each vertex's place along the cycle, if the answer is one. */
  readonly places: readonly number[] | undefined;
  readonly edges: readonly { source: number; target: number; isMarked: boolean }[];
  readonly caption: string;
}

function captionOf({ kind }: Problem): string {
  if (kind === 'hamiltonian') return 'The bold edges are the cycle.';
  if (kind === 'qubo' || kind === 'ising') {
    return 'Colours are the two values, and the bold edges join variables that differ.';
  }
  return 'Colours are the two sides, and the bold edges are cut.';
}

/** The cut or the cycle of an assignment, if the problem is a graph small enough to draw. */
export function pictureOf(problem: Problem, assignment: Assignment): Picture | undefined {
  const graph = graphOf(problem);
  if (!graph?.vertexCount || graph.vertexCount > MOST_VERTICES || graph.from.length > MOST_EDGES)
    return undefined;
  const labels = graph.names ?? Array.from({ length: graph.vertexCount }, (_, i) => `${i + 1}`);
  const cycle = (problem.describe?.(assignment).cycle as unknown[] | undefined)?.map(String);
  const places = cycle && labels.map((label) => cycle.indexOf(label));
  const sides = places ? labels.map(() => 0) : [...problem.decode(assignment)];
  const isMarked = (from: number, to: number): boolean => {
    if (!places) return graph.directed ? sides[from] > sides[to] : sides[from] !== sides[to];
    const apart = Math.abs(places[from] - places[to]);
    return apart === 1 || apart === places.length - 1;
  };
  const edges = Array.from(graph.from, (source, i) => {
    const target = graph.to[i];
    return { source, target, isMarked: isMarked(source, target) };
  });
  return { labels, sides, places, edges, caption: captionOf(problem) };
}
