import type { Problem } from '@pincer/core';
import type { GraphFormat } from '../formats.js';
import type { Graph } from '../graphs/graph.js';
import { nameNotes } from '../graphs/name-notes.js';
import { originOf } from '../origin.js';
import { formatWeight, half, type Weight } from '../weight.js';
import { refuse } from './write-clauses.js';

export type GraphForm = GraphFormat | 'dimacs' | 'matrix-market' | 'csv' | 'qbsolv';

type Spell = (from: number, to: number, weight: Weight) => string;

/** `spell` gets vertices from 1. Undirected edges get their lesser end first. */
function* edgeLines(graph: Graph, kind: string, spell: Spell): Generator<string> {
  for (const [edge, weight] of graph.weights.entries()) {
    const from = graph.from[edge] + 1;
    const to = graph.to[edge] + 1;
    yield kind === 'dicut' || from <= to ? spell(from, to, weight) : spell(to, from, weight);
  }
}

/** An entry of a symmetric Q off its diagonal counts twice. */
function entryOf(kind: string, from: number, to: number, weight: Weight): string {
  return formatWeight(kind === 'qubo' && from !== to ? half(weight) : weight);
}

function* gset(graph: Graph, kind: string): Generator<string> {
  yield `${graph.vertexCount} ${graph.edgeCount}\n`;
  yield* edgeLines(graph, kind, (i, j, weight) => `${i} ${j} ${entryOf(kind, i, j, weight)}\n`);
  yield* nameNotes(graph, '#');
}

function* dimacs(graph: Graph, kind: string): Generator<string> {
  const isWeighted = graph.weights.some((weight) => weight !== 1);
  yield `p edge ${graph.vertexCount} ${graph.edgeCount}\n`;
  yield* edgeLines(graph, kind, (i, j, weight) =>
    isWeighted ? `e ${i} ${j} ${formatWeight(weight)}\n` : `e ${i} ${j}\n`,
  );
  yield* nameNotes(graph, 'c');
}

function* matrixMarket(graph: Graph, kind: string): Generator<string> {
  const { vertexCount, edgeCount } = graph;
  yield `%%MatrixMarket matrix coordinate real ${kind === 'dicut' ? 'general' : 'symmetric'}\n`;
  yield* nameNotes(graph, '%');
  yield `${vertexCount} ${vertexCount} ${edgeCount}\n`;
  // A symmetric matrix is given by its lower triangle.
  yield* edgeLines(
    graph,
    kind,
    (i, j, weight) =>
      `${kind === 'dicut' ? `${i} ${j}` : `${j} ${i}`} ${entryOf(kind, i, j, weight)}\n`,
  );
}

function* qbsolv(graph: Graph, kind: string): Generator<string> {
  const diagonals = graph.weights.filter((_, edge) => graph.from[edge] === graph.to[edge]).length;
  yield `p qubo 0 ${graph.vertexCount} ${diagonals} ${graph.edgeCount - diagonals}\n`;
  for (const wantsDiagonal of [true, false]) {
    yield* edgeLines(graph, kind, (i, j, weight) =>
      (i === j) === wantsDiagonal ? `${i - 1} ${j - 1} ${formatWeight(weight)}\n` : '',
    );
  }
  yield* nameNotes(graph, 'c');
}

function* csv(graph: Graph, kind: string): Generator<string> {
  const cell = (vertex: number): string => {
    const label = String(graph.labelOf(vertex - 1));
    return /^\w+$/.test(label) ? label : `"${label.replaceAll('"', '""')}"`;
  };
  const isListed = new Uint8Array(graph.vertexCount + 1);
  yield 'source,target,weight\n';
  yield* edgeLines(graph, kind, (i, j, weight) => {
    isListed[i] = isListed[j] = 1;
    return `${cell(i)},${cell(j)},${entryOf(kind, i, j, weight)}\n`;
  });
  // A loop of no weight keeps a vertex that has no edges.
  for (let vertex = 1; vertex <= graph.vertexCount; vertex++) {
    if (!isListed[vertex]) yield `${cell(vertex)},${cell(vertex)},0\n`;
  }
}

function* tsplib(graph: Graph, kind: string): Generator<string> {
  yield `NAME : graph\nTYPE : HCP\nDIMENSION : ${graph.vertexCount}\n`;
  yield 'EDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n';
  yield* edgeLines(graph, kind, (i, j) => `${i} ${j}\n`);
  if (graph.fixed.length > 0) yield '-1\nFIXED_EDGES :\n';
  for (const [u, v] of graph.fixed) yield `${u + 1} ${v + 1}\n`;
  yield '-1\nEOF\n';
  yield* nameNotes(graph, '#');
}

function withBothArcs(graph: Graph): Graph {
  const directed = graph.withoutEdges();
  for (const [edge, weight] of graph.weights.entries()) {
    directed.addEdge(graph.from[edge], graph.to[edge], weight);
    directed.addEdge(graph.to[edge], graph.from[edge], weight);
  }
  return directed;
}

/** A name that a spreadsheet would run as a formula, or that no cell on one line can hold. */
const UNFIT_FOR_CSV = /^$|^\s*[=@]|^\s*[+-](?![\d.]+$)|[\r\n]/;

export function writeGraph(problem: Problem, form: GraphForm): Iterable<string> {
  const { kind } = problem;
  const graph = originOf(problem).graph ?? refuse(form, 'this problem is not a graph. Use wcnf');
  if (originOf(problem).hasOwnGoal) {
    refuse(form, 'it has no place for a constant, or for a sum that is maximised. Use wcnf');
  }
  if (form === kind) return form === 'hamiltonian' ? tsplib(graph, kind) : gset(graph, kind);
  if (form === 'dicut' && kind === 'maxcut') return gset(withBothArcs(graph), form);
  if (form === 'qbsolv' && kind === 'qubo') return qbsolv(graph, kind);
  if (graph.fixed.length > 0)
    refuse(form, 'it has no place for fixed edges. Use hamiltonian or cnf');
  if (form === 'matrix-market') return matrixMarket(graph, kind);
  if (form === 'dimacs' && kind !== 'qubo') return dimacs(graph, kind);
  if (form !== 'csv') refuse(form, `it cannot state this ${kind} problem. Use ${kind} or wcnf`);
  const unfit = graph.names?.find((name) => UNFIT_FOR_CSV.test(name));
  if (unfit === undefined) return csv(graph, kind);
  return refuse(
    form,
    `the name ${JSON.stringify(unfit)} is not safe in a spreadsheet. Use ${kind}`,
  );
}
