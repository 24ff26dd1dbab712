import type { Task } from '@pincer/core';
import { parseCount } from '../input/counts.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { quote } from '../weight.js';
import { plainVertex, WeightCells } from './cells.js';
import { fieldsOf, isRemark, type Separator, separatorOf } from './fields.js';
import { Graph } from './graph.js';
import type { LineReader, Reading } from './line-reader.js';
import { dropMirrors } from './mirrors.js';

const NOT_SQUARE = 'if the rows are edges, title the columns source, target and weight';

/** A square table of numbers, perhaps under its size, or with names along its top and its side. */
export class MatrixReader implements LineReader {
  readonly layout = 'dense matrix';
  readonly couplers = 'once';
  private readonly graph = new Graph();
  private readonly lines: number[] = [];
  private readonly cells: WeightCells;
  private separator: Separator | undefined;
  private size: number | undefined;
  private row = 0;
  private lastLine = 1;

  constructor(private readonly reading: Reading) {
    this.cells = new WeightCells(reading.place);
  }

  read(line: string): void {
    if (isRemark(line)) return;
    this.lastLine = this.reading.place.line;
    this.separator = separatorOf(line);
    const fields = fieldsOf(line, this.separator);
    if (this.size === undefined && fields.length === 1) {
      this.size = parseCount(plainVertex(fields[0]), 'rows', LIMITS.vertices);
    } else if (this.size === undefined && fields[0] === '') {
      this.graph.names = fields.slice(1).map(plainVertex);
      this.size = fields.length - 1;
      if (new Set(this.graph.names).size < this.size) fail('two columns have the same name');
    } else {
      this.readRow(fields);
    }
  }

  *finish(): Task<Graph> {
    const { graph, row, size = 0 } = this;
    const { format, place } = this.reading;
    if (row < size) {
      place.failAt(this.lastLine, `the matrix ends after ${row} of ${size} rows; ${NOT_SQUARE}`);
    }
    graph.vertexCount = size;
    this.cells.finish(this.separator);
    if (format === 'dicut' || format === 'qubo') return graph;
    return yield* dropMirrors(graph, this.lines, place);
  }

  private readRow(fields: string[]): void {
    const { graph, row } = this;
    this.size ??= fields.length;
    if (row === this.size) fail(`a matrix of ${row} columns has ${row} rows; ${NOT_SQUARE}`);
    if (graph.names && plainVertex(fields.shift() ?? '') !== graph.names[row]) {
      fail(`this row must be named ${quote(graph.names[row])}, like its column`);
    }
    if (fields.length !== this.size || fields.includes('')) {
      fail(`a row of this matrix has ${this.size} numbers, not ${fields.filter(Boolean).length}`);
    }
    for (const [column, cell] of fields.entries()) {
      const weight = this.cells.read(cell);
      if (weight === 0) continue;
      graph.addEdge(row, column, weight);
      this.lines.push(this.lastLine);
    }
    this.row++;
  }
}
