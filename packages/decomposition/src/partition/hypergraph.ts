import {
  type Formula,
  type Meter,
  type Random,
  shuffle,
  type Task,
  variableOf,
} from '@pincer/core';

const LARGE_NET = 200;
const WINDOW = 8192;

/** List i lies in `items` from starts[i] up to, but not including, starts[i + 1]. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** A vertex is a clause or a cluster of clauses. A net, or hyperedge, is a variable. */
export interface Hypergraph {
  /** How many clauses each vertex stands for. */
  readonly weights: Int32Array;
  readonly totalWeight: number;
  readonly netCount: number;
  /** The vertices of each net. */
  readonly pins: Lists;
  /** The nets of each vertex. */
  readonly nets: Lists;
}

/** For each item from 0 to `count` − 1, the lists that hold it. */
function* transpose({ starts, items }: Lists, count: number, meter: Meter): Task<Lists> {
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < items.length; i++) {
    ends[items[i]]++;
    if (meter.add(1)) yield meter.take();
  }
  for (let item = 1; item <= count; item++) ends[item] += ends[item - 1];
  // Filling backwards moves each entry from the end of its list to the start.
  const holders = new Int32Array(items.length);
  for (let list = starts.length - 2; list >= 0; list--) {
    for (let i = starts[list]; i < starts[list + 1]; i++) holders[--ends[items[i]]] = list;
    if (meter.add(1 + 2 * (starts[list + 1] - starts[list]))) yield meter.take();
  }
  return { starts: ends, items: holders };
}

/** The clauses in breadth-first order. A large net says little about nearness, so it is not followed. */
function* breadthFirstOrder(formula: Formula, meter: Meter): Task<Int32Array> {
  const { starts, literals, clauseCount, variableCount } = formula;
  const items = new Int32Array(literals.length);
  for (let i = 0; i < items.length; i++) items[i] = variableOf(literals[i]);
  const pins = yield* transpose({ starts, items }, variableCount, meter);
  const order = new Int32Array(clauseCount);
  const isListed = new Uint8Array(clauseCount);
  const isFollowed = new Uint8Array(variableCount);
  let listed = 0;
  const list = (clause: number): void => {
    if (isListed[clause] === 0) order[listed++] = clause;
    isListed[clause] = 1;
  };
  for (let next = 0, seed = 0; next < clauseCount; next++) {
    while (listed === next) list(seed++);
    for (let i = starts[order[next]]; i < starts[order[next] + 1]; i++) {
      const net = variableOf(literals[i]);
      const end = pins.starts[net + 1];
      if (meter.add(8)) yield meter.take();
      if (isFollowed[net] === 1 || end - pins.starts[net] > LARGE_NET) continue;
      isFollowed[net] = 1;
      for (let pin = pins.starts[net]; pin < end; pin++) list(pins.items[pin]);
    }
  }
  return order;
}

/** Vertex i is clause clauses[i]. Neighbours get near numbers, which keeps later passes in cache. */
export function* hypergraphOf(
  formula: Formula,
  meter: Meter,
): Task<{ graph: Hypergraph; clauses: Int32Array }> {
  const { starts, literals, clauseCount, variableCount } = formula;
  const clauses = yield* breadthFirstOrder(formula, meter);
  const nets = { starts: new Int32Array(clauseCount + 1), items: new Int32Array(literals.length) };
  const netOf = new Int32Array(variableCount).fill(-1);
  let netCount = 0;
  for (let vertex = 0, end = 0; vertex < clauseCount; vertex++) {
    for (let i = starts[clauses[vertex]]; i < starts[clauses[vertex] + 1]; i++) {
      const variable = variableOf(literals[i]);
      if (netOf[variable] < 0) netOf[variable] = netCount++;
      nets.items[end++] = netOf[variable];
      if (meter.add(3)) yield meter.take();
    }
    nets.starts[vertex + 1] = end;
  }
  const weights = new Int32Array(clauseCount).fill(1);
  const pins = yield* transpose(nets, netCount, meter);
  return { graph: { weights, totalWeight: clauseCount, netCount, pins, nets }, clauses };
}

/** The vertices in an order that is random within windows small enough for the cache. */
export function visitingOrder({ weights }: Hypergraph, random: Random): Int32Array {
  const order = weights.map((_, vertex) => vertex);
  for (let i = 0; i < order.length; i += WINDOW) shuffle(order.subarray(i, i + WINDOW), random);
  return order;
}

/**
 * Sends each vertex to its `image`, from 0 to `count` − 1, or drops it for −1. Vertices with one
 * image merge. A net left with one pin can never be cut, and goes.
 */
export function* contract(
  graph: Hypergraph,
  image: Int32Array,
  count: number,
  meter: Meter,
): Task<Hypergraph> {
  const weights = new Int32Array(count);
  let totalWeight = 0;
  for (let vertex = 0; vertex < image.length; vertex++) {
    if (image[vertex] < 0) continue;
    weights[image[vertex]] += graph.weights[vertex];
    totalWeight += graph.weights[vertex];
  }
  const old = graph.pins;
  const starts = new Int32Array(graph.netCount + 1);
  const items = new Int32Array(old.items.length);
  const lastNet = new Int32Array(count).fill(-1);
  let netCount = 0;
  for (let net = 0; net < graph.netCount; net++) {
    let end = starts[netCount];
    for (let i = old.starts[net]; i < old.starts[net + 1]; i++) {
      const vertex = image[old.items[i]];
      if (vertex < 0 || lastNet[vertex] === net) continue;
      lastNet[vertex] = net;
      items[end++] = vertex;
    }
    if (end > starts[netCount] + 1) starts[++netCount] = end;
    if (meter.add(1 + 2 * (old.starts[net + 1] - old.starts[net]))) yield meter.take();
  }
  const pins = { starts: starts.slice(0, netCount + 1), items: items.slice(0, starts[netCount]) };
  return { weights, totalWeight, netCount, pins, nets: yield* transpose(pins, count, meter) };
}
