import { type Task, wait } from '@pincer/core';
import type { Couplers } from '../formats.js';
import { isAdjacencyList, layoutOf } from '../input/detect.js';
import type { Head } from '../input/head.js';
import { fail } from '../input/place.js';
import { eachLine } from '../input/text.js';
import { signsOf } from '../quadratic/conventions.js';
import type { Graph } from './graph.js';
import type { LineReader, Reading } from './line-reader.js';
import { matrixShapeOf } from './matrix-shape.js';
import { NameNotes } from './name-notes.js';
import { adjacencyReader } from './read-adjacency.js';
import { dimacsReader, qbsolvReader } from './read-dimacs.js';
import { MatrixReader } from './read-matrix.js';
import { MatrixMarketReader } from './read-matrix-market.js';
import { RowReader } from './read-rows.js';
import { TsplibReader } from './read-tsplib.js';

export interface GraphFile {
  readonly graph: Graph;
  readonly layout: string;
  /** How an entry off the diagonal of a QUBO counts, where the layout settles that. */
  readonly couplers?: Couplers;
}

/** For the layouts that have no line to announce them. */
function readerByShape(head: Head, reading: Reading): LineReader {
  const { format, extension, place } = reading;
  if (isAdjacencyList(head, extension)) return adjacencyReader(reading, head);
  const holdsEdges = extension === 'edgelist' || signsOf(head.preamble) !== undefined;
  const shape = holdsEdges ? undefined : matrixShapeOf(head);
  if (shape && !shape.mayBeEdges) return new MatrixReader(reading, shape);
  if (shape && (shape.isHollow || format === 'qubo' || format === 'ising')) {
    place.warn(
      'the rows are read as a list; if they are a matrix, put its size on a line above',
      1,
    );
  }
  return new RowReader(reading, head);
}

function readerFor(head: Head, reading: Reading): LineReader {
  const { format } = reading;
  switch (layoutOf(head)) {
    case 'clauses':
      return fail(`the file holds clauses, so it cannot be read as ${format}`);
    case 'qbsolv':
      if (format !== 'qubo') fail(`the file holds a QUBO, so it cannot be read as ${format}`);
      return qbsolvReader(reading);
    case 'dimacs':
      if (format === 'qubo') fail('the file holds a DIMACS graph, so it cannot be read as qubo');
      return dimacsReader(reading);
    case 'matrix-market':
      return new MatrixMarketReader(reading);
    case 'tsplib':
      return new TsplibReader(reading);
    default:
      return readerByShape(head, reading);
  }
}

export function* readGraph(text: string, head: Head, reading: Reading): Task<GraphFile> {
  if (layoutOf(head) === 'graphml') {
    const { readGraphml } = yield* wait(import('./read-graphml.js'));
    return { graph: yield* readGraphml(text, reading), layout: 'GraphML', couplers: 'once' };
  }
  const reader = readerFor(head, reading);
  const notes = new NameNotes();
  yield* eachLine(text, reading.place, (line) => {
    reader.read(line);
    notes.read(line);
  });
  const graph = yield* reader.finish();
  notes.apply(graph);
  return { graph, layout: reader.layout, couplers: reader.couplers };
}
