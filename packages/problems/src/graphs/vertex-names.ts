import type { Task } from '@pincer/core';
import { isPause } from '../input/pause.js';
import { fail, type Place } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { quote } from '../weight.js';
import type { Graph } from './graph.js';

const PLAIN_NUMBER = /^(0|[1-9]\d{0,8})$/;

/**
 * Gives each vertex a code until the whole list is known: a small whole number is its own code,
 * and any other name gets a negative one.
 */
export class VertexCodes {
  private readonly codes = new Map<string, number>();

  get nameCount(): number {
    return this.codes.size;
  }

  has(name: string): boolean {
    return this.codes.has(name);
  }

  codeOf(name: string): number {
    if (PLAIN_NUMBER.test(name)) return Number(name);
    let code = this.codes.get(name);
    if (code === undefined) {
      checkNameCount(this.codes.size);
      code = -1 - this.codes.size;
      this.codes.set(name, code);
    }
    return code;
  }

  /**
   * Turns the codes in `graph` into vertices. Numbers go in rising order, and names in the order
   * of their first use. The numbers 1 to n need no names. `listed` may add vertices on no edge.
   */
  resolve(graph: Graph, listed: readonly number[] = []): void {
    const { from, to, edgeCount } = graph;
    const vertices = new Map<number, number>();
    for (const code of listed) checkNameCount(vertices.set(code, 0).size);
    for (let edge = 0; edge < edgeCount; edge++) {
      checkNameCount(vertices.size);
      vertices.set(from[edge], 0).set(to[edge], 0);
    }
    const order = Int32Array.from(vertices.keys());
    if (this.codes.size === 0) order.sort();
    for (const [vertex, code] of order.entries()) vertices.set(code, vertex);
    for (let edge = 0; edge < edgeCount; edge++) {
      from[edge] = vertices.get(from[edge]) as number;
      to[edge] = vertices.get(to[edge]) as number;
    }
    graph.vertexCount = order.length;
    if (order.every((code, vertex) => code === vertex + 1)) return;
    const names = [...this.codes.keys()];
    graph.names = Array.from(order, (code) => (code < 0 ? names[-1 - code] : String(code)));
  }
}

function checkNameCount(count: number): void {
  if (count < LIMITS.names) return;
  fail(`an edge list holds under ${LIMITS.names} vertices: number them, and start with "n m"`);
}

/** A terminal's colour codes, and a closing full stop. */
const UNSEEN = /\p{Cc}\[[\d;]*m|\.$/gu;

/** One vertex that was typed in two ways is two vertices, and the cut between them counts. */
export function* warnOfLookalikes({ names = [] }: Graph, place: Place): Task {
  const seen = new Map<string, string>();
  for (const [vertex, name] of names.entries()) {
    const look = name.normalize('NFKC').replace(UNSEEN, '').toLowerCase();
    const other = seen.get(look);
    if (other !== undefined) {
      return place.warn(`${quote(other)} and ${quote(name)} are read as two vertices`);
    }
    seen.set(look, name);
    if (isPause(vertex)) yield 0;
  }
}
