import type { Task } from '@pincer/core';
import type { Couplers } from '../formats.js';
import { parseCount } from '../input/counts.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { parseWeight, quote, type Weight } from '../weight.js';
import { Graph } from './graph.js';
import { type LineReader, parseVertex, type Reading, warnOfCount, wordsOf } from './line-reader.js';
import { dropMirrors } from './mirrors.js';

const BANNER =
  /^%%?MatrixMarket matrix (coordinate|array) (real|double|(?:unsigned-)?integer|pattern) (general|symmetric)$/i;

/** Fortran marks the exponent of a double with D. */
function parseValue(text: string): Weight {
  return parseWeight(text.replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, 'e'));
}

/** The matrix is the adjacency matrix of a graph, or the Q of xᵀQx. */
export class MatrixMarketReader implements LineReader {
  readonly layout = 'Matrix Market';
  private readonly graph = new Graph();
  private readonly lines: number[] = [];
  private kind: { isDense: boolean; isPattern: boolean; isSymmetric: boolean } | undefined;
  private header: { line: number; entries: number } | undefined;
  private entries = 0;
  /** The next cell of a dense matrix, which is listed column by column. */
  private row = 0;
  private column = 0;

  constructor(private readonly reading: Reading) {}

  get couplers(): Couplers {
    return this.kind?.isSymmetric ? 'twice' : 'once';
  }

  read(line: string): void {
    const words = wordsOf(line);
    if (!this.kind) this.readBanner(words.join(' ').toLowerCase());
    else if (/^[%#]/.test(words[0])) return;
    else if (!this.header) this.readSize(words);
    else if (this.kind.isDense) this.readCell(words);
    else this.readEntry(words);
  }

  *finish(): Task<Graph> {
    const { graph, header } = this;
    const { format, place } = this.reading;
    if (!header) return place.fail('the size of the matrix is missing', 1);
    if (this.kind?.isDense && this.entries < header.entries) {
      place.fail(`the matrix has ${this.entries} of its ${header.entries} values`, header.line);
    }
    warnOfCount(place, header.line, header.entries, this.entries);
    if (format === 'dicut' || format === 'qubo') return graph;
    return yield* dropMirrors(graph, this.lines, place);
  }

  private readBanner(banner: string): void {
    const [, layout, field, symmetry] =
      BANNER.exec(banner) ??
      fail('the matrix must be real, integer or pattern, and general or symmetric');
    this.kind = {
      isDense: layout === 'array',
      isPattern: field === 'pattern',
      isSymmetric: symmetry === 'symmetric',
    };
  }

  private readSize(words: readonly string[]): void {
    const { isDense, isSymmetric } = this.kind ?? {};
    if (words.length !== (isDense ? 2 : 3)) {
      fail(`the size must be "ROWS COLUMNS${isDense ? '' : ' ENTRIES'}"`);
    }
    const size = parseCount(words[0], 'rows', LIMITS.vertices);
    if (size !== Number(words[1])) fail(`the matrix must be square, not ${size} by ${words[1]}`);
    this.graph.vertexCount = size;
    const cells = isSymmetric ? (size * (size + 1)) / 2 : size * size;
    const entries = isDense ? cells : parseCount(words[2], 'entries', LIMITS.edges);
    this.header = { line: this.reading.place.line, entries };
  }

  private readEntry(words: readonly string[]): void {
    const { vertexCount } = this.graph;
    const isPattern = this.kind?.isPattern;
    if (words.length !== (isPattern ? 2 : 3)) {
      fail(`an entry is "ROW COLUMN${isPattern ? '' : ' VALUE'}", not ${quote(words.join(' '))}`);
    }
    const row = parseVertex(words[0], vertexCount);
    this.addEntry(row, parseVertex(words[1], vertexCount), parseValue(words[2] ?? '1'));
    this.entries++;
  }

  private readCell(words: readonly string[]): void {
    const { vertexCount } = this.graph;
    if (words.length > 1) fail('a dense matrix has one value on each line');
    if (this.column === vertexCount) fail('the matrix has too many values');
    const weight = parseValue(words[0]);
    if (weight !== 0) this.addEntry(this.row, this.column, weight);
    this.entries++;
    if (++this.row < vertexCount) return;
    this.column++;
    this.row = this.kind?.isSymmetric ? this.column : 0;
  }

  private addEntry(row: number, column: number, weight: Weight): void {
    const { format, place } = this.reading;
    const standsForTwo = this.kind?.isSymmetric && row !== column;
    this.graph.addEdge(row, column, weight);
    if (standsForTwo && format === 'dicut') this.graph.addEdge(column, row, weight);
    this.lines.push(place.line);
  }
}
