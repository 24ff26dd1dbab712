import type { Task } from '@pincer/core';
import { isCount, parseCount } from '../input/counts.js';
import type { Head } from '../input/head.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { isNumeric, quote } from '../weight.js';
import { plainVertex, WeightCells } from './cells.js';
import { columnsOf, isTitleRow, namesBothEnds, PLAIN_COLUMNS } from './columns.js';
import { fieldsOf, type Separator, separatorOf } from './fields.js';
import { Graph } from './graph.js';
import { type LineReader, parseVertex, type Reading, warnOfCount } from './line-reader.js';
import { warnOfMirrors } from './mirrors.js';
import { VertexCodes } from './vertex-names.js';

const GSET_EXTENSION = /^(gset|mc|sparse|qs)$/;
const TITLE_ADVICE = 'if it is an edge, put the row "source target" above it';

/** A row that starts with `c` is a comment among numbers, and an edge among names. */
function hasLetterComments({ lines, rows }: Head): boolean {
  const isEdgeOfC = (line: string): boolean => /^c\S*[\s,;]+\d+([\s,;]+[-\d.]+)?$/i.test(line);
  const isNumbered = rows.every((row) => isNumeric(row[0]));
  return rows.length > 0 && isNumbered && !lines.some(isEdgeOfC);
}

/**
 * Reads Gset files and edge lists. A first row of two fields may be `n m`, two titles or an edge,
 * so it is set aside until the other rows show which.
 */
export class RowReader implements LineReader {
  layout = 'edge list';
  private readonly graph = new Graph();
  private readonly codes = new VertexCodes();
  private readonly comment: RegExp;
  private separator: Separator | undefined;
  private columns = PLAIN_COLUMNS;
  private isFirstRow = true;
  private opening: { readonly fields: string[]; readonly line: number } | undefined;
  /** The vertex count, if the opening row is `n m`. */
  private declared: number | undefined;
  /** The first vertex that does not fit that count. */
  private stray: { readonly name: string; readonly line: number } | undefined;
  private readonly cells: WeightCells;
  private hasNumberedVertex = false;
  private firstNamed: { readonly name: string; readonly line: number } | undefined;

  constructor(
    private readonly reading: Reading,
    head: Head,
  ) {
    this.cells = new WeightCells(reading.place);
    this.comment = hasLetterComments(head) ? /^\s*[#%c]/i : /^\s*[#%]/;
  }

  read(line: string): void {
    if (this.comment.test(line)) {
      this.checkComment(line);
      return;
    }
    if (/^[\s,;]*$/.test(line)) return;
    if (this.isFirstRow && /^sep=.$/i.test(line)) return;
    this.separator ??= separatorOf(line);
    const fields = fieldsOf(line, this.separator);
    if (this.isFirstRow && fields.length === 2) this.setAside(fields.map(plainVertex));
    else if (this.isFirstRow && isTitleRow(fields)) this.columns = columnsOf(fields);
    else this.addRow(fields);
    this.isFirstRow = false;
  }

  *finish(): Task<Graph> {
    const { place } = this.reading;
    if (this.isFirstRow) place.fail('the file holds no graph', 1);
    const graph = this.isGset() ? this.finishGset() : this.finishEdgeList();
    this.cells.finish(this.separator);
    const hasWeightTitle =
      this.columns !== PLAIN_COLUMNS && this.columns.weight < this.columns.count;
    if (graph.vertexCount === 0) place.warn('there are no edges', 1);
    else if (hasWeightTitle && this.cells.missingCount === graph.edgeCount) {
      place.warn('the column of weights is empty, so every row counts as 1', 1);
    }
    yield* warnOfMirrors(graph, this.reading);
    return graph;
  }

  /** A spreadsheet puts no quotes round a cell such as `#tag`. */
  private checkComment(line: string): void {
    const { separator = ' ' } = this;
    if (separator === ' ' || !/^[#%][^\s#%]/.test(line) || !line.includes(separator)) return;
    this.reading.place.warn(
      'this row is read as a comment; if it is an edge, quote its first name',
    );
  }

  private setAside(fields: string[]): void {
    this.opening = { fields, line: this.reading.place.line };
    if (fields.every(isCount)) this.declared = Number(fields[0]);
  }

  private addRow(fields: readonly string[]): void {
    const { columns } = this;
    const from = fields[columns.from];
    const to = fields[columns.to];
    if (!from || !to || fields.length > columns.count) {
      const advice = from && to ? '; an adjacency list needs a name that ends in .adjlist' : '';
      fail(`a row is two vertices and perhaps a weight, not ${quote(fields.join(' '))}${advice}`);
    }
    const weight = this.cells.read(fields[columns.weight]);
    this.graph.addEdge(this.codeOf(from), this.codeOf(to), weight);
  }

  private codeOf(cell: string): number {
    const name = plainVertex(cell);
    const code = this.codes.codeOf(name);
    if (code >= 0) this.hasNumberedVertex = true;
    else this.firstNamed ??= { name, line: this.reading.place.line };
    if (this.declared !== undefined && (code < 1 || code > this.declared)) {
      this.stray ??= { name, line: this.reading.place.line };
    }
    return code;
  }

  private isGset(): boolean {
    const { opening, declared, graph, stray } = this;
    if (!opening || declared === undefined) return false;
    const edges = Number(opening.fields[1]);
    const { extension, place } = this.reading;
    const fits = edges === graph.edgeCount && !stray;
    // Among weighted rows, a row with no weight stands out as a header.
    const standsOut = graph.edgeCount > 0 && this.cells.missingCount === 0;
    const warn = (cause: string): void => place.warn(`this row is read as ${cause}`, opening.line);
    if (extension === 'edgelist' && !(fits && standsOut)) {
      if (fits) warn('an edge, though it fits as "n m": an .edgelist file has no header');
      else if (standsOut) warn('an edge of weight 1');
      return false;
    }
    const hasNoWeights = graph.edgeCount > 0 && this.cells.missingCount === graph.edgeCount;
    const isDoubtful = hasNoWeights ? !GSET_EXTENSION.test(extension) : extension === 'edgelist';
    if (fits && isDoubtful) warn(`the header "n m"; ${TITLE_ADVICE}`);
    if (standsOut) return true;
    if (edges === graph.edgeCount && (!stray || this.countVertices() <= declared)) return true;
    if (stray) return declared > 1 && this.cells.missingCount < graph.edgeCount;
    if (declared < 2 || (graph.edgeCount === 0 && edges <= declared)) return false;
    if (edges > declared || this.cells.missingCount < graph.edgeCount) return true;
    return place.fail(
      `this row may be an edge or the header "n m": as a header it should count ` +
        `${graph.edgeCount} edges, not ${edges}; ${TITLE_ADVICE}`,
      opening.line,
    );
  }

  private countVertices(): number {
    const { from, to, edgeCount } = this.graph;
    const codes = new Int32Array(2 * edgeCount);
    codes.set(from.subarray(0, edgeCount));
    codes.set(to.subarray(0, edgeCount), edgeCount);
    return codes.sort().filter((code, i) => code !== codes[i - 1]).length;
  }

  private finishGset(): Graph {
    const { graph, stray, opening } = this;
    const { place } = this.reading;
    const { fields, line } = opening as NonNullable<typeof opening>;
    this.layout = 'Gset';
    place.line = line;
    graph.vertexCount = parseCount(fields[0], 'vertices', LIMITS.vertices);
    if (stray) {
      place.line = stray.line;
      parseVertex(stray.name, graph.vertexCount);
      fail(`write the vertex ${quote(stray.name)} with no sign or leading zero`);
    }
    warnOfCount(place, line, parseCount(fields[1], 'edges', LIMITS.edges), graph.edgeCount);
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      graph.from[edge]--;
      graph.to[edge]--;
    }
    return graph;
  }

  private finishEdgeList(): Graph {
    const { opening, codes } = this;
    let { graph } = this;
    if (opening && !this.areTitles(opening.fields, opening.line)) {
      const rest = graph;
      graph = new Graph();
      graph.addEdge(codes.codeOf(opening.fields[0]), codes.codeOf(opening.fields[1]));
      for (const [edge, weight] of rest.weights.entries()) {
        graph.addEdge(rest.from[edge], rest.to[edge], weight);
      }
    }
    if (this.hasNumberedVertex && this.firstNamed) {
      const { name, line } = this.firstNamed;
      this.reading.place.warn(`${quote(name)} is read as a name, among numbered vertices`, line);
    }
    codes.resolve(graph);
    return graph;
  }

  private areTitles(fields: readonly string[], line: number): boolean {
    const { codes, graph } = this;
    const { place } = this.reading;
    if (fields.includes('')) place.fail('this row lacks its first vertex', line);
    if (this.declared !== undefined && this.stray && Number(fields[1]) === graph.edgeCount) {
      place.warn('this row is read as an edge: as "n m" it would give too few vertices', line);
    }
    if (fields.some((field) => isNumeric(field) || codes.has(field))) return false;
    if (namesBothEnds(fields)) {
      if (columnsOf(fields).from === 1) [graph.from, graph.to] = [graph.to, graph.from];
      return true;
    }
    if (graph.edgeCount === 0) return false;
    if (codes.nameCount === 0) return true;
    const advice = 'if it holds titles, make them "source" and "target"';
    place.warn(`${quote(fields.join(' '))} is read as an edge; ${advice}`, line);
    return false;
  }
}
