import type { Meter, Random } from '@pincer/core';
import type { MachineGraph } from './machine-graph.js';

/** No node moves past more than this many, so that a long block takes linear time. */
const LONGEST_MOVE = 24;
const TABU_BITS = 16;
const LEAST_TENURE = 7;
const TENURE_SPREAD = 8;

/**
 * Tabu search on the blocks of a longest path. A node moves to an end of its block, or an end into
 * the block (N7 of Zhang, Li, Guan and Rao), at a value estimated as by Balas and Vazacopoulos.
 */
export class BlockMoves {
  private clock = 0;
  /** By a hash of two nodes: until when the first may not be put before the second again. */
  private readonly tabuUntil = new Float64Array(2 ** TABU_BITS);
  /** A longest path, from its end backwards. */
  private readonly path: Int32Array;
  private readonly segment = new Int32Array(LONGEST_MOVE + 1);
  private readonly segmentHeads = new Float64Array(LONGEST_MOVE + 1);
  /** The move chosen so far, as places on the path. */
  private from = -1;
  private to = -1;
  private value = Infinity;
  private ties = 0;
  private record = Infinity;

  constructor(
    private readonly graph: MachineGraph,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    this.path = new Int32Array(graph.heads.length);
  }

  /** Makes the best move on a longest path to `end`. Returns false if the path has no block. */
  step(end: number, record: number): boolean {
    const { path, graph } = this;
    const length = this.trace(end);
    this.clock++;
    this.record = record;
    this.from = -1;
    this.ties = 0;
    this.value = Infinity;
    for (let last = 0, first = 0; last < length; last = ++first) {
      while (first + 1 < length && graph.previous[path[first]] === path[first + 1]) first++;
      for (let inner = last; inner <= first; inner++) {
        if (inner > last) this.consider(inner, last);
        if (inner < first && first - last > 1) this.consider(inner, first);
        if (inner < first - 1 && inner > last) this.consider(first, inner);
        if (inner > last + 1 && inner < first) this.consider(last, inner);
      }
    }
    const { from, to } = this;
    if (from < 0) return false;
    const isMade = graph.move(path[from], path[to]);
    const until = this.clock + LEAST_TENURE + this.random.below(TENURE_SPREAD);
    // A move that is made may not be undone, and one that closes a cycle may not be tried again.
    for (let place = to; place !== from; place += to < from ? 1 : -1) {
      const isFirst = to < from === isMade;
      const slot = isFirst ? slotOf(path[from], path[place]) : slotOf(path[place], path[from]);
      this.tabuUntil[slot] = until;
    }
    return true;
  }

  /** Follows tight arcs back from a node, at random where there are several. */
  private trace(end: number): number {
    const { heads, durations, previous, project } = this.graph;
    const { starts, nodes, gaps } = project.before;
    let length = 0;
    for (let node = end; node >= 0; ) {
      this.path[length++] = node;
      const other = previous[node];
      let count = other >= 0 && heads[other] + durations[other] === heads[node] ? 1 : 0;
      let chosen = count > 0 ? other : -1;
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
        if (heads[nodes[arc]] + gaps[arc] !== heads[node]) continue;
        if (++count === 1 || this.random.below(count) === 0) chosen = nodes[arc];
      }
      this.meter.add(4 + starts[node + 1] - starts[node]);
      node = chosen;
    }
    return length;
  }

  /** The path runs backwards, so the node at `from` moves later if `to` is less. */
  private consider(from: number, to: number): void {
    const { path, segment, tabuUntil, clock } = this;
    const { heads, tails, jobHeads, jobTails, durations } = this.graph;
    const passed = Math.abs(from - to);
    const node = path[from];
    const past = path[to];
    const isLater = to < from;
    if (passed > LONGEST_MOVE) return;
    // A cycle would need a path between the node's job and the other, which these rule out.
    const isSafe = isLater
      ? tails[past] >= jobTails[node] - durations[node]
      : heads[past] + durations[past] >= jobHeads[node];
    if (passed > 1 && !isSafe) return;
    let isTabu = false;
    for (let i = 0; i < passed; i++) {
      const other = path[isLater ? from - 1 - i : to - i];
      segment[isLater ? i : i + 1] = other;
      isTabu ||= tabuUntil[isLater ? slotOf(other, node) : slotOf(node, other)] > clock;
    }
    segment[isLater ? passed : 0] = node;
    const estimate = this.estimate(passed + 1, isLater ? node : past, isLater ? past : node);
    // When every move is tabu, one is drawn at random.
    const value = isTabu && estimate >= this.record ? Infinity : estimate;
    if (value > this.value) return;
    this.ties = value < this.value ? 1 : this.ties + 1;
    if (this.ties > 1 && this.random.below(this.ties) > 0) return;
    this.value = value;
    this.from = from;
    this.to = to;
  }

  /** The longest path through the segment, in place of the nodes from `first` to `last`. */
  private estimate(length: number, first: number, last: number): number {
    const { segment, segmentHeads } = this;
    const { heads, tails, jobHeads, jobTails, durations, previous, next } = this.graph;
    const earlier = previous[first];
    let free = earlier < 0 ? -Infinity : heads[earlier] + durations[earlier];
    for (let i = 0; i < length; i++) {
      segmentHeads[i] = Math.max(free, jobHeads[segment[i]]);
      free = segmentHeads[i] + durations[segment[i]];
    }
    let tail = next[last] < 0 ? -Infinity : tails[next[last]];
    let longest = -Infinity;
    for (let i = length - 1; i >= 0; i--) {
      tail = Math.max(tail + durations[segment[i]], jobTails[segment[i]]);
      longest = Math.max(longest, segmentHeads[i] + tail);
    }
    this.meter.add(6 + 3 * length);
    return longest;
  }
}

function slotOf(first: number, second: number): number {
  return Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b) >>> (32 - TABU_BITS);
}
