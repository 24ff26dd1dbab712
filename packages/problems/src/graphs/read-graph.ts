import type { Task } from '@pincer/core';
import type { Lookahead } from '../input/bytes.js';
import { layoutOf } from '../input/detect.js';
import type { Head } from '../input/head.js';
import { fail } from '../input/place.js';
import { eachLine, readText } from '../input/text.js';
import type { Graph } from './graph.js';
import type { LineReader, Reading } from './line-reader.js';
import { NameNotes } from './name-notes.js';
import { dimacsReader, qbsolvReader } from './read-dimacs.js';
import { MatrixMarketReader } from './read-matrix-market.js';
import { RowReader } from './read-rows.js';
import { TsplibReader } from './read-tsplib.js';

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
      return new RowReader(reading, head);
  }
}

export function* readGraph(text: Lookahead, head: Head, reading: Reading): Task<Graph> {
  const reader = readerFor(head, reading);
  const notes = new NameNotes();
  yield* eachLine(yield* readText(text), reading.place, (line) => {
    reader.read(line);
    notes.read(line);
  });
  const graph = yield* reader.finish();
  notes.apply(graph);
  return graph;
}
