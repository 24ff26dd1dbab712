import type { Task } from '@pincer/core';
import { parseCount } from '../input/counts.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { quote } from '../weight.js';
import { Graph } from './graph.js';
import { type LineReader, parseVertex, type Reading, wordsOf } from './line-reader.js';
import { dropMirrors } from './mirrors.js';

const KEYWORD = /^([a-z_]+)\s*:?\s*(.*)$/i;

/** TSPLIB's HCP files. Numbers may be spread over lines in any way, and −1 ends each list. */
export class TsplibReader implements LineReader {
  readonly layout = 'TSPLIB';
  private readonly graph = new Graph();
  private readonly lines: number[] = [];
  private readonly fixed: [number, number][] = [];
  private hasDimension = false;
  private hasEdges = false;
  private isAdjacencyList = false;
  private section: 'edges' | 'fixed' | 'drawing' | undefined;
  /** The first end of the edge being read, or the owner of an adjacency list. */
  private pending: number | undefined;
  private lastLine = 1;

  constructor(private readonly reading: Reading) {}

  read(line: string): void {
    if (/^\s*[#%]/.test(line)) return;
    this.lastLine = this.reading.place.line;
    const keyword = KEYWORD.exec(line.trim());
    if (keyword) this.readKeyword(keyword[1].toUpperCase(), keyword[2]);
    else for (const word of wordsOf(line)) this.readNumber(word);
  }

  *finish(): Task<Graph> {
    const { format, place } = this.reading;
    place.line = this.lastLine;
    if (!this.hasEdges) fail('there is no EDGE_DATA_SECTION');
    if (this.section && this.section !== 'drawing')
      fail('the last list lacks its closing -1: the file looks cut off');
    this.graph.fixed = this.fixed;
    return format === 'dicut' ? this.graph : yield* dropMirrors(this.graph, this.lines, place);
  }

  private readKeyword(keyword: string, value: string): void {
    if (this.pending !== undefined) fail(`the list before ${keyword} is not finished`);
    this.section = undefined;
    if (keyword === 'TYPE') {
      if (!/^HCP\b/i.test(value)) fail(`the TYPE must be HCP, not ${quote(value)}`);
    } else if (keyword === 'DIMENSION') {
      if (this.hasDimension) fail('a second DIMENSION');
      this.graph.vertexCount = parseCount(value, 'vertices', LIMITS.vertices);
      this.hasDimension = true;
    } else if (keyword === 'EDGE_DATA_FORMAT') {
      this.isAdjacencyList = /^ADJ_LIST$/i.test(value);
      if (!this.isAdjacencyList && !/^EDGE_LIST$/i.test(value)) {
        fail(`the EDGE_DATA_FORMAT must be EDGE_LIST or ADJ_LIST, not ${quote(value)}`);
      }
    } else if (/^(EDGE_DATA_SECTION|FIXED_EDGES(_SECTION)?)$/.test(keyword)) {
      if (!this.hasDimension) fail(`DIMENSION must come before ${keyword}`);
      this.section = keyword === 'EDGE_DATA_SECTION' ? 'edges' : 'fixed';
      this.hasEdges ||= this.section === 'edges';
      if (value) for (const word of wordsOf(value)) this.readNumber(word);
    } else if (/^(DISPLAY_DATA|NODE_COORD)_SECTION$/.test(keyword)) {
      this.section = 'drawing';
    } else if (!/^(NAME|COMMENT|EOF|(DISPLAY_DATA|NODE_COORD)_TYPE)$/.test(keyword)) {
      fail(`${quote(keyword)} is not a keyword of an HCP file`);
    }
  }

  private readNumber(word: string): void {
    if (this.section === 'drawing') return;
    if (!this.section) fail(`${quote(word)} is outside any section`);
    const inAdjacencyList = this.isAdjacencyList && this.section === 'edges';
    if (word === '-1') {
      if (this.pending === undefined) this.section = undefined;
      else if (!inAdjacencyList) fail('the last edge has only one end');
      this.pending = undefined;
      return;
    }
    const vertex = parseVertex(word, this.graph.vertexCount);
    if (this.pending === undefined) {
      this.pending = vertex;
      return;
    }
    if (this.section === 'fixed') {
      this.fixed.push([this.pending, vertex]);
    } else {
      this.graph.addEdge(this.pending, vertex);
      this.lines.push(this.lastLine);
    }
    if (!inAdjacencyList) this.pending = undefined;
  }
}
