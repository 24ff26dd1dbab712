import type { Task } from '@pincer/core';
import { SaxesParser } from 'saxes';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { parseWeight, quote, type Weight } from '../weight.js';
import { Graph } from './graph.js';
import type { Reading } from './line-reader.js';
import { warnOfMirrors } from './mirrors.js';
import { VertexCodes } from './vertex-names.js';

type Attributes = Readonly<Record<string, string | undefined>>;

const SLICE_LENGTH = 2 ** 15;
const WEIGHT_NAME = /^(edge[ _]?)?weight$/i;

class GraphmlReader {
  /** The text of the innermost element so far. */
  text = '';
  private readonly graph = new Graph();
  private readonly codes = new VertexCodes();
  private readonly nodes: number[] = [];
  /** networkx declares one key for whole weights and another for the rest. */
  private readonly weightKeys = new Set<string | undefined>();
  private otherNumber: string | undefined;
  private defaultWeight: Weight | undefined;
  private weight: Weight | undefined;
  private firstUnweightedLine: number | undefined;
  private hasGraph = false;
  private isDirected = false;
  private readonly path: { name: string; attributes: Attributes }[] = [];

  constructor(private readonly reading: Reading) {}

  open(name: string, attributes: Attributes): void {
    const parent = this.path.at(-1)?.name;
    if (this.path.push({ name, attributes }) > LIMITS.xmlDepth) {
      fail(`the elements nest past the limit of ${LIMITS.xmlDepth}`);
    }
    this.text = '';
    if (name === 'hyperedge') fail('a hyperedge is not an edge of a graph');
    if (name === 'key') this.declareKey(attributes);
    if (name === 'edge') this.weight = undefined;
    if (name === 'node' && parent === 'graph') this.nodes.push(this.vertex(attributes, 'id'));
    if (name === 'graph' && parent === 'graphml') {
      if (this.hasGraph) fail('the file holds a second graph: save one to a file');
      this.hasGraph = true;
      this.isDirected = attributes.edgedefault === 'directed';
    }
  }

  close(): void {
    const { name, attributes } = this.path[this.path.length - 1];
    this.path.pop();
    const parent = this.path.at(-1);
    if (name === 'default' && this.weightKeys.has(parent?.attributes.id)) {
      this.defaultWeight = parseWeight(this.text.trim());
    } else if (name === 'data' && parent?.name === 'edge' && this.weightKeys.has(attributes.key)) {
      this.weight = parseWeight(this.text.trim());
    } else if (name === 'edge' && parent?.name === 'graph') {
      this.addEdge(attributes);
    }
  }

  *finish(): Task<Graph> {
    const { graph, weightKeys, firstUnweightedLine, otherNumber } = this;
    const { place } = this.reading;
    if (!this.hasGraph) place.fail('the file holds no graph', 1);
    if (weightKeys.size > 0 && firstUnweightedLine) {
      place.warn('this edge has no weight, and it counts as 1', firstUnweightedLine);
    } else if (weightKeys.size === 0 && otherNumber) {
      place.warn(`every edge counts as 1; to use ${quote(otherNumber)}, name it "weight"`, 1);
    }
    this.codes.resolve(graph, this.nodes);
    yield* warnOfMirrors(graph, this.reading);
    return graph;
  }

  private declareKey({ id, for: domain = 'all', ...key }: Attributes): void {
    const name = key['attr.name'] ?? id ?? '';
    if (domain !== 'edge' && domain !== 'all') return;
    if (this.hasGraph) fail('a key must be declared before the graph');
    if (WEIGHT_NAME.test(name)) this.weightKeys.add(id ?? fail('a key has no id'));
    else if (/^(int|long|float|double)$/.test(key['attr.type'] ?? '')) this.otherNumber ??= name;
  }

  private vertex(attributes: Attributes, role: string): number {
    return this.codes.codeOf(attributes[role] ?? fail(`this element has no ${role}`));
  }

  private addEdge(attributes: Attributes): void {
    const { format, place } = this.reading;
    const from = this.vertex(attributes, 'source');
    const to = this.vertex(attributes, 'target');
    const weight = this.weight ?? this.defaultWeight;
    if (weight === undefined) this.firstUnweightedLine ??= place.line;
    this.graph.addEdge(from, to, weight);
    const isArc = attributes.directed ? /^(true|1)$/.test(attributes.directed) : this.isDirected;
    if (format === 'dicut' && !isArc) this.graph.addEdge(to, from, weight);
  }
}

/** The parser expands no entity that a document defines, and fetches nothing. */
export function* readGraphml(text: string, reading: Reading): Task<Graph> {
  const reader = new GraphmlReader(reading);
  const parser = new SaxesParser();
  const locate = (): void => {
    reading.place.line = parser.line;
  };
  const addText = (piece: string): void => {
    reader.text += piece;
  };
  parser.on('error', ({ message }) => {
    locate();
    fail(`the XML is cut off or broken (${message.replace(/^[\d:]+ |\.$/g, '')})`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    locate();
    reader.open(name.slice(name.indexOf(':') + 1), attributes);
  });
  parser.on('closetag', () => reader.close());
  parser.on('text', addText);
  parser.on('cdata', addText);
  // XML allows nothing before its declaration, but editors leave blank lines there.
  const body = text.replace(/^(\s*)<\?xml\s[^>]*>/, '$1');
  for (let start = 0; start < body.length; start += SLICE_LENGTH) {
    parser.write(body.slice(start, start + SLICE_LENGTH));
    yield 0;
  }
  parser.close();
  return yield* reader.finish();
}
