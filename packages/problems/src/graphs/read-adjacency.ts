import type { Head } from '../input/head.js';
import { fail } from '../input/place.js';
import { plainVertex } from './cells.js';
import { fieldsOf, isRemark, separatorOf } from './fields.js';
import { Graph } from './graph.js';
import type { LineReader, Reading } from './line-reader.js';
import { dropMirrors } from './mirrors.js';
import { VertexCodes } from './vertex-names.js';

/** On each line a vertex, perhaps a colon, and its neighbours, as networkx saves them. */
export function adjacencyReader({ format, place }: Reading, head: Head): LineReader {
  const graph = new Graph();
  const codes = new VertexCodes();
  const owners: number[] = [];
  const lines: number[] = [];
  // A lone vertex shows no separator, so every line of the head has a say.
  const separators = head.lines.filter((line) => !isRemark(line)).map(separatorOf);
  const separator = separators.find((mark) => mark !== ' ') ?? ' ';
  return {
    layout: 'adjacency list',
    couplers: 'once',
    read(line) {
      if (isRemark(line)) return;
      if (line.includes('{')) fail('a multiline adjacency list is not read: save an edge list');
      const row = line.replace(/^\s*([^\s:,;]+):(\s+|$)/, `$1${separator}`);
      const names = fieldsOf(row, separator).map(plainVertex);
      if (names.length === 0 || names.includes('')) fail('a vertex of this row has no name');
      const [owner, ...neighbours] = names.map((name) => codes.codeOf(name));
      owners.push(owner);
      for (const neighbour of neighbours) {
        graph.addEdge(owner, neighbour);
        lines.push(place.line);
      }
    },
    *finish() {
      if (owners.length === 0) place.fail('the file holds no graph', 1);
      codes.resolve(graph, owners);
      return format === 'dicut' ? graph : yield* dropMirrors(graph, lines, place);
    },
  };
}
