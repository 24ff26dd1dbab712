import type { Meter, Task } from '@pincer/core';

/** The arcs out of vertex v lie from starts[v] to starts[v + 1]. */
export interface Graph {
  readonly starts: Int32Array;
  readonly heads: Int32Array;
  /** For each arc, the number of the pair that it came from. */
  readonly pairs: Int32Array;
}

/** `ends` holds a tail and a head for each pair. An undirected graph gets both arcs. */
export function* graphOf(
  vertexCount: number,
  ends: readonly number[],
  kind: 'directed' | 'undirected',
  meter: Meter,
): Task<Graph> {
  const step = kind === 'directed' ? 2 : 1;
  const starts = new Int32Array(vertexCount + 1);
  for (let i = 0; i < ends.length; i += step) starts[ends[i] + 1]++;
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  const next = starts.slice();
  const heads = new Int32Array(ends.length / step);
  const pairs = new Int32Array(heads.length);
  meter.add(vertexCount);
  for (let i = 0; i < ends.length; i += step) {
    pairs[next[ends[i]]] = i >> 1;
    heads[next[ends[i]]++] = ends[i ^ 1];
    if (meter.add(3)) yield meter.take();
  }
  return { starts, heads, pairs };
}

/** Names each vertex's strongly connected component by one of its members (Tarjan's method). */
export function* findComponents({ starts, heads }: Graph, meter: Meter): Task<Int32Array> {
  const count = starts.length - 1;
  const components = new Int32Array(count).fill(-1);
  const numbers = new Int32Array(count);
  const lowLinks = new Int32Array(count);
  const next = starts.slice();
  const path: number[] = [];
  const open: number[] = [];
  let visits = 0;
  for (let root = 0; root < count; root++) {
    if (numbers[root] === 0) path.push(root);
    while (path.length > 0) {
      if (meter.add(2)) yield meter.take();
      const vertex = path[path.length - 1];
      if (numbers[vertex] === 0) {
        numbers[vertex] = ++visits;
        lowLinks[vertex] = visits;
        open.push(vertex);
      }
      if (next[vertex] < starts[vertex + 1]) {
        // An arc to a new vertex is read again on the way back.
        const head = heads[next[vertex]];
        if (numbers[head] === 0) path.push(head);
        else {
          if (components[head] < 0) lowLinks[vertex] = Math.min(lowLinks[vertex], lowLinks[head]);
          next[vertex]++;
        }
        continue;
      }
      path.pop();
      if (lowLinks[vertex] < numbers[vertex]) continue;
      while (components[vertex] < 0) components[open.pop() as number] = vertex;
    }
  }
  return components;
}
