/** earlier + gap ≤ later, on the times of two nodes. */
export interface Precedence {
  readonly earlier: number;
  readonly later: number;
  readonly gap: number;
}

/** Node v's arcs lie from starts[v] to starts[v + 1]. */
export interface Arcs {
  readonly starts: Int32Array;
  readonly nodes: Int32Array;
  readonly gaps: Float64Array;
}

/** A node holds this much of a resource, from `offset` after its own time. */
export interface Use {
  readonly resource: number;
  readonly offset: number;
  readonly duration: number;
  readonly demand: number;
}

/** Points in time, with precedences that form no cycle. */
export interface Network {
  readonly size: number;
  readonly before: Arcs;
  readonly after: Arcs;
  readonly releases: Float64Array;
  readonly deadlines: Float64Array;
  readonly uses: readonly (readonly Use[])[];
  readonly capacities: readonly number[];
}

export function arcsOf(size: number, all: readonly Precedence[], side: 'before' | 'after'): Arcs {
  const [own, other] =
    side === 'after' ? (['earlier', 'later'] as const) : (['later', 'earlier'] as const);
  const starts = new Int32Array(size + 1);
  for (const arc of all) starts[arc[own] + 1]++;
  for (let node = 0; node < size; node++) starts[node + 1] += starts[node];
  const next = starts.slice();
  const [nodes, gaps] = [new Int32Array(all.length), new Float64Array(all.length)];
  for (const arc of all) {
    gaps[next[arc[own]]] = arc.gap;
    nodes[next[arc[own]]++] = arc[other];
  }
  return { starts, nodes, gaps };
}

/** The same network with time running backwards. A node's time there is minus its time here. */
export function mirror(network: Network): Network {
  const turn = (use: Use): Use => ({ ...use, offset: -use.offset - use.duration });
  return {
    ...network,
    before: network.after,
    after: network.before,
    releases: network.deadlines.map((time) => -time),
    deadlines: network.releases.map((time) => -time),
    uses: network.uses.map((uses) => uses.map(turn)),
  };
}

/**
 * A rank for each node, by which only arcs on cycles lead backwards. Those with a negative gap,
 * such as maximal lags, are the first to give way.
 */
export function ranksOf({ starts, nodes, gaps }: Arcs): Int32Array {
  const size = starts.length - 1;
  const ranks = new Int32Array(size).fill(-1);
  const waiting = new Int32Array(size);
  const waitingFirmly = new Int32Array(size);
  for (let arc = 0; arc < nodes.length; arc++) {
    waiting[nodes[arc]]++;
    if (gaps[arc] >= 0) waitingFirmly[nodes[arc]]++;
  }
  const rest = [...ranks.keys()];
  const free = rest.filter((node) => waiting[node] === 0);
  const nearlyFree = rest.filter((node) => waitingFirmly[node] === 0);
  for (let rank = 0; rank < size; ) {
    const node = (free.pop() ?? nearlyFree.pop() ?? rest.pop()) as number;
    if (ranks[node] >= 0) continue;
    ranks[node] = rank++;
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      if (--waiting[nodes[arc]] === 0) free.push(nodes[arc]);
      if (gaps[arc] >= 0 && --waitingFirmly[nodes[arc]] === 0) nearlyFree.push(nodes[arc]);
    }
  }
  return ranks;
}
