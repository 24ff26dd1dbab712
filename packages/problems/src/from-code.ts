import {
  completeTaskNow,
  fromDimacs,
  isPincerError,
  PincerError,
  type Problem,
} from '@pincer/core';
import { clauseProblem } from './clauses/clause-problem.js';
import { ClauseCollector } from './clauses/exact-clauses.js';
import { COUPLERS, type Couplers, ENCODINGS, type Encoding } from './formats.js';
import { Graph } from './graphs/graph.js';
import { parseVertex } from './graphs/line-reader.js';
import { VertexCodes } from './graphs/vertex-names.js';
import { hamiltonianProblem } from './hamiltonian/problem.js';
import { checkChoice } from './input/choice.js';
import { parseCount } from './input/counts.js';
import { fail } from './input/place.js';
import { LIMITS } from './limits.js';
import { originOf } from './origin.js';
import { doubleCouplers } from './quadratic/conventions.js';
import { quadraticProblem } from './quadratic/reduce.js';
import { approximate, quote, type WeightInput, weightFrom } from './weight.js';

export type Vertex = string | number;
export type Edge = readonly [from: Vertex, to: Vertex, weight?: WeightInput];

export interface GraphOptions {
  /**
   * A count, for vertices numbered from 1, or every name in the order of the digits. By default the
   * vertices are those in the edges: numbers in rising order, or names in order of first use.
   */
  readonly vertices?: number | readonly Vertex[];
}

export interface SumOptions extends GraphOptions {
  /** How often a term of two variables counts. The default is `once`. */
  readonly couplers?: Couplers;
  readonly maximize?: boolean;
}

export interface CycleOptions extends GraphOptions {
  readonly encoding?: Encoding;
  /** Edges that the cycle must use. */
  readonly fixed?: Iterable<Edge>;
}

/** Clauses as files write them: variables count from 1, and a minus sign negates. */
export interface WeightedClauses {
  readonly variableCount?: number;
  readonly hard?: Iterable<readonly number[]>;
  readonly soft?: Iterable<readonly [weight: WeightInput, clause: readonly number[]]>;
}

/** Visits each item, and names the one at fault in an error. */
function forEach<Item>(noun: string, items: Iterable<Item>, visit: (item: Item) => void): void {
  if (typeof items?.[Symbol.iterator] !== 'function')
    fail(`Give a list, with each ${noun} an array.`);
  let count = 0;
  try {
    for (const item of items) {
      count++;
      if (!Array.isArray(item)) fail('it must be an array');
      visit(item);
    }
  } catch (error) {
    if (!isPincerError(error, 'input')) throw error;
    throw new PincerError('input', `In ${noun} ${count}: ${error.message}`);
  }
}

function nameOf(vertex: Vertex): string {
  if (typeof vertex === 'string' || Number.isFinite(vertex)) return String(vertex);
  return fail(`a vertex is a name or a number, not ${vertex}`);
}

function vertexFinder({ names, vertexCount }: Graph): (vertex: Vertex) => number {
  if (!names) return (vertex) => parseVertex(nameOf(vertex), vertexCount);
  const indices = new Map(names.map((name, index) => [name, index]));
  if (indices.size < names.length) fail('Two vertices have the same name.');
  return (vertex) =>
    indices.get(nameOf(vertex)) ?? fail(`${quote(nameOf(vertex))} is not a vertex`);
}

function graphFrom(edges: Iterable<Edge>, { vertices }: GraphOptions): Graph {
  const graph = new Graph();
  const codes = new VertexCodes();
  let find = (vertex: Vertex): number => codes.codeOf(nameOf(vertex));
  if (vertices !== undefined) {
    if (typeof vertices !== 'number') graph.names = vertices.map(nameOf);
    graph.vertexCount = parseCount(
      String(graph.names?.length ?? vertices),
      'vertices',
      LIMITS.vertices,
    );
    find = vertexFinder(graph);
  }
  forEach('edge', edges, ([from, to, weight = 1]) => {
    graph.addEdge(find(from), find(to), weightFrom(weight));
  });
  if (vertices === undefined) codes.resolve(graph);
  return graph;
}

/** Maximises the weight of the edges whose ends have different digits. */
export function maxCut(edges: Iterable<Edge>, options: GraphOptions = {}): Problem {
  return completeTaskNow(quadraticProblem('maxcut', graphFrom(edges, options)));
}

/** Maximises the weight of the arcs that lead from a vertex of digit 1 to one of digit 0. */
export function maxDicut(arcs: Iterable<Edge>, options: GraphOptions = {}): Problem {
  return completeTaskNow(quadraticProblem('dicut', graphFrom(arcs, options)));
}

function sumProblem(kind: 'qubo' | 'ising', terms: Iterable<Edge>, options: SumOptions): Problem {
  const { couplers = 'once', maximize } = options;
  const graph = graphFrom(terms, options);
  if (checkChoice('count of couplers', couplers, COUPLERS) === 'twice') doubleCouplers(graph);
  return completeTaskNow(quadraticProblem(kind, graph, { maximize }));
}

/** Minimises the sum of q·xᵢ·xⱼ over the terms `[i, j, q]`, each counted once. */
export function qubo(terms: Iterable<Edge>, options: SumOptions = {}): Problem {
  return sumProblem('qubo', terms, options);
}

/** Minimises the sum of J·sᵢ·sⱼ over `[i, j, J]` and of h·sᵢ over `[i, i, h]`. Digit 1 is spin +1. */
export function ising(terms: Iterable<Edge>, options: SumOptions = {}): Problem {
  return sumProblem('ising', terms, options);
}

/** Asks for a cycle through every vertex once. Weights play no part. */
export function hamiltonianCycle(edges: Iterable<Edge>, options: CycleOptions = {}): Problem {
  const encoding = checkChoice('encoding', options.encoding ?? 'successor', ENCODINGS);
  const graph = graphFrom(edges, options);
  const find = vertexFinder(graph);
  const fixed: [number, number][] = [];
  forEach('fixed edge', options.fixed ?? [], ([from, to]) => fixed.push([find(from), find(to)]));
  graph.fixed = fixed;
  return completeTaskNow(hamiltonianProblem(graph, encoding));
}

function literalsOf(clause: readonly number[]): number[] {
  if (!Array.isArray(clause)) fail('a clause is an array of literals');
  return clause.map((signed) => {
    const isValid =
      Number.isInteger(signed) && signed !== 0 && Math.abs(signed) <= LIMITS.variables;
    if (isValid) return fromDimacs(signed);
    return fail(
      `a literal is a variable from 1 to ${LIMITS.variables} or its negative, not ${signed}`,
    );
  });
}

/** Like core's `formulaOf`, but a weight may be decimal or negative. */
export function maxSat({ variableCount, hard = [], soft = [] }: WeightedClauses): Problem {
  const collector = new ClauseCollector(variableCount);
  forEach('hard clause', hard, (clause) => collector.builder.addHard(literalsOf(clause)));
  forEach('soft clause', soft, ([weight, clause]) => {
    collector.addSoft(literalsOf(clause), weightFrom(weight));
  });
  return completeTaskNow(clauseProblem(collector.finish()));
}

/** A graph to draw. Edge e joins `from[e]` and `to[e]`, and vertices count from 0. */
export interface GraphView {
  readonly vertexCount: number;
  readonly names: readonly string[] | undefined;
  readonly directed: boolean;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The nearest doubles. A loop is a linear term or a field. */
  readonly weights: Float64Array;
}

/** The graph behind a problem, or `undefined` if it was not made from one. */
export function graphOf(problem: Problem): GraphView | undefined {
  const { graph } = originOf(problem);
  if (!graph) return undefined;
  return {
    vertexCount: graph.vertexCount,
    names: graph.names,
    directed: problem.kind === 'dicut',
    from: graph.from.slice(0, graph.edgeCount),
    to: graph.to.slice(0, graph.edgeCount),
    weights: Float64Array.from(graph.weights, approximate),
  };
}
