import { completeTaskNow, type Random, shuffle } from '@pincer/core';
import { Graph } from '../graphs/graph.js';
import { hamiltonianProblem } from '../hamiltonian/problem.js';
import { originOf } from '../origin.js';
import { quadraticProblem } from '../quadratic/reduce.js';
import { defineFamily, demand, type Maker, permutation } from './family.js';

const MOST_EDGES = 10_000_000;
const VERTICES = {
  type: 'integer',
  max: MOST_EDGES,
  default: 100,
  help: 'How many vertices.',
} as const;
const EDGES = { type: 'integer', min: 0, max: MOST_EDGES, help: 'How many edges.' } as const;
const WEIGHT = { type: 'integer', min: -(2 ** 30), max: 2 ** 30, default: 1 } as const;

/** A graph that grows by edges between pairs not yet joined. */
class SimpleGraph {
  readonly graph: Graph;
  private readonly joined = new Set<number>();

  constructor(
    vertices: number,
    private readonly directed: boolean,
  ) {
    this.graph = new Graph(vertices);
  }

  join(u: number, v: number, weight: number): void {
    const [from, to] = this.directed || u < v ? [u, v] : [v, u];
    const key = from * this.graph.vertexCount + to;
    if (from === to || this.joined.has(key)) return;
    this.joined.add(key);
    this.graph.addEdge(from, to, weight);
  }

  fill(family: string, edges: number, random: Random, drawWeight: () => number): Graph {
    const { graph } = this;
    const n = graph.vertexCount;
    const pairs = (n * (n - 1)) / (this.directed ? 1 : 2);
    demand(edges <= pairs, family, `${n} vertices allow at most ${pairs} edges, not ${edges}`);
    while (graph.edgeCount < edges) this.join(random.below(n), random.below(n), drawWeight());
    return graph;
  }
}

export const graph: Maker = defineFamily({
  name: 'graph',
  summary: 'A uniform random graph, for MAX-CUT or another quadratic problem',
  options: {
    vertices: { ...VERTICES, min: 1 },
    edges: { ...EDGES, help: 'How many edges. The default is five a vertex, if there is room.' },
    minWeight: { ...WEIGHT, help: 'The least weight. No edge weighs 0.' },
    maxWeight: { ...WEIGHT, help: 'The greatest weight.' },
    problem: {
      type: 'choice',
      choices: ['maxcut', 'dicut', 'qubo', 'ising'],
      default: 'maxcut',
      help: 'The problem to pose on the graph.',
    },
  },
  make({ vertices, edges, minWeight, maxWeight, problem }, random) {
    const spansZero = minWeight <= 0 && maxWeight >= 0;
    const choices = maxWeight - minWeight + (spansZero ? 0 : 1);
    demand(choices > 0, 'graph', 'there is no weight but 0 from minWeight to maxWeight');
    const drawWeight = (): number => {
      const weight = minWeight + random.below(choices);
      // The entry of a symmetric Q counts twice.
      return (spansZero && weight >= 0 ? weight + 1 : weight) * (problem === 'qubo' ? 2 : 1);
    };
    const count = edges ?? Math.min(5 * vertices, (vertices * (vertices - 1)) / 2, MOST_EDGES);
    const drawn = new SimpleGraph(vertices, problem === 'dicut').fill(
      'graph',
      count,
      random,
      drawWeight,
    );
    return { problem: completeTaskNow(quadraticProblem(problem, drawn)) };
  },
});

export const hamiltonian: Maker = defineFamily({
  name: 'hamiltonian',
  summary: 'A random graph with a planted Hamiltonian cycle',
  options: {
    vertices: { ...VERTICES, min: 3 },
    edges: { ...EDGES, help: 'How many edges. The default is two a vertex, if there is room.' },
  },
  make({ vertices, edges = Math.min(2 * vertices, (vertices * (vertices - 1)) / 2) }, random) {
    demand(edges >= vertices, 'hamiltonian', `a cycle needs ${vertices} edges, not ${edges}`);
    const cycle = [...permutation(vertices, random)];
    const simple = new SimpleGraph(vertices, false);
    for (const [i, vertex] of cycle.entries()) simple.join(vertex, cycle[(i + 1) % vertices], 1);
    const { from, to } = simple.fill('hamiltonian', edges, random, () => 1);
    // In the order drawn, the first edges would spell out the cycle.
    const mixed = new Graph(vertices);
    for (const edge of shuffle([...simple.graph.weights.keys()], random))
      mixed.addEdge(from[edge], to[edge]);
    const problem = completeTaskNow(hamiltonianProblem(mixed));
    return { problem, planted: originOf(problem).assignmentOf?.(cycle) };
  },
});
