import { parseCount } from '../input/counts.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { parseWeight, quote } from '../weight.js';
import { Graph } from './graph.js';
import { type LineReader, parseVertex, type Reading, warnOfCount, wordsOf } from './line-reader.js';
import { dropMirrors } from './mirrors.js';

const COMMENT = /^[c#%]/i;

/** `p edge n m`, then `e i j` with an optional weight. */
export function dimacsReader({ format, place }: Reading): LineReader {
  const graph = new Graph();
  const lines: number[] = [];
  let header: { line: number; edges: number } | undefined;
  let hasVertexLine = false;
  return {
    layout: 'DIMACS',
    read(line) {
      const words = wordsOf(line);
      if (COMMENT.test(words[0])) return;
      if (!header) {
        if (words.length !== 4) fail('the header must be "p edge VERTICES EDGES"');
        graph.vertexCount = parseCount(words[2], 'vertices', LIMITS.vertices);
        header = { line: place.line, edges: parseCount(words[3], 'edges', LIMITS.edges) };
        return;
      }
      if (/^n$/i.test(words[0]) && words.length === 3) {
        parseVertex(words[1], graph.vertexCount);
        if (!hasVertexLine) place.warn('the "n" lines weigh vertices, which plays no part here');
        hasVertexLine = true;
        return;
      }
      if (!/^e$/i.test(words[0]) || words.length < 3 || words.length > 4) {
        fail(`an edge is "e FROM TO [WEIGHT]", not ${quote(line)}`);
      }
      const from = parseVertex(words[1], graph.vertexCount);
      graph.addEdge(from, parseVertex(words[2], graph.vertexCount), parseWeight(words[3] ?? '1'));
      lines.push(place.line);
    },
    *finish() {
      const kept = format === 'dicut' ? graph : yield* dropMirrors(graph, lines, place);
      if (header && header.edges !== kept.edgeCount) {
        warnOfCount(place, header.line, header.edges, graph.edgeCount);
      }
      return kept;
    },
  };
}

/** `p qubo topology n diagonals couplers`, then `i j q`, with variables from 0. */
export function qbsolvReader({ place }: Reading): LineReader {
  const graph = new Graph();
  let header: { line: number; entries: number } | undefined;
  return {
    layout: 'qbsolv',
    couplers: 'once',
    read(line) {
      const words = wordsOf(line);
      if (COMMENT.test(words[0])) return;
      if (!header) {
        if (words.length !== 6) fail('the header must be "p qubo 0 VARIABLES DIAGONALS COUPLERS"');
        graph.vertexCount = parseCount(words[3], 'variables', LIMITS.vertices);
        const diagonals = parseCount(words[4], 'diagonals', LIMITS.edges);
        const couplers = parseCount(words[5], 'couplers', LIMITS.edges);
        header = { line: place.line, entries: diagonals + couplers };
        return;
      }
      if (words.length !== 3) fail(`an entry is two variables and a weight, not ${quote(line)}`);
      const from = parseVertex(words[0], graph.vertexCount, 0);
      graph.addEdge(from, parseVertex(words[1], graph.vertexCount, 0), parseWeight(words[2]));
    },
    *finish() {
      if (header) warnOfCount(place, header.line, header.entries, graph.edgeCount);
      return graph;
    },
  };
}
