import type { Task } from '@pincer/core';
import { fail } from '../input/place.js';
import { quote } from '../weight.js';
import { plainVertex, WeightCells } from './cells.js';
import { fieldsOf, isRemark, type Separator, separatorOf } from './fields.js';
import { Graph } from './graph.js';
import type { LineReader, Reading } from './line-reader.js';
import type { MatrixShape } from './matrix-shape.js';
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
  private isAtTop = true;
  private row = 0;
  private lastLine = 1;

  constructor(
    private readonly reading: Reading,
    private readonly shape: MatrixShape,
  ) {
    this.cells = new WeightCells(reading.place);
  }

  read(line: string): void {
    if (isRemark(line)) return;
    this.lastLine = this.reading.place.line;
    this.separator = separatorOf(line);
    const fields = fieldsOf(line, this.separator);
    const { top, size } = this.shape;
    if (!this.isAtTop || top === 'nothing') this.readRow(fields);
    else if (top === 'names') this.graph.names = fields.slice(-size).map(plainVertex);
    this.isAtTop = false;
  }

  *finish(): Task<Graph> {
    const { graph, row } = this;
    const { size } = this.shape;
    const { format, place } = this.reading;
    if (row < size) {
      place.fail(`the matrix ends after ${row} of ${size} rows; ${NOT_SQUARE}`, this.lastLine);
    }
    if (graph.names && new Set(graph.names).size < size) place.fail('two columns share a name', 1);
    graph.vertexCount = size;
    this.cells.finish(this.separator);
    if (format === 'dicut' || format === 'qubo') return graph;
    return yield* dropMirrors(graph, this.lines, place);
  }

  private readRow(fields: string[]): void {
    const { graph, row } = this;
    const { size } = this.shape;
    if (row === size) fail(`a matrix of ${row} columns has ${row} rows; ${NOT_SQUARE}`);
    const name = graph.names?.[row];
    if (
      name !== undefined &&
      plainVertex(fields.shift() ?? '').toLowerCase() !== name.toLowerCase()
    ) {
      fail(`this row must be named ${quote(name)}, like its column`);
    }
    if (fields.length !== size || fields.includes('')) {
      fail(`a row of this matrix has ${size} numbers, not ${fields.filter(Boolean).length}`);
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
