import type { Meter } from '@pincer/core';
import type { Project } from './project.js';

const NONE = -1;

/**
 * A project whose nodes each take at most one machine, with an order on each machine: the
 * disjunctive graph. A path's length ends with minus a deadline, so the longest is the lateness.
 */
export class MachineGraph {
  readonly durations: Float64Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** The longest paths to and from each node's start, and the same with no first machine arc. */
  readonly heads: Float64Array;
  readonly tails: Float64Array;
  readonly jobHeads: Float64Array;
  readonly jobTails: Float64Array;
  /** The caller may bring one forward, and must then call `refresh`. */
  readonly deadlines: Float64Array;
  /** A topological order, which moves mend. */
  private readonly order: Int32Array;
  private readonly places: Int32Array;
  private readonly dragged: Int32Array;
  private readonly isDragged: Uint8Array;

  constructor(
    readonly project: Project,
    private readonly meter: Meter,
  ) {
    const { size, uses } = project;
    this.durations = Float64Array.from(uses, (own) => own[0]?.duration ?? 0);
    this.deadlines = project.deadlines.slice();
    this.previous = new Int32Array(size);
    this.next = new Int32Array(size);
    this.heads = new Float64Array(size);
    this.tails = new Float64Array(size);
    this.jobHeads = new Float64Array(size);
    this.jobTails = new Float64Array(size);
    this.order = new Int32Array(size);
    this.places = new Int32Array(size);
    this.dragged = new Int32Array(size);
    this.isDragged = new Uint8Array(size);
  }

  /** Orders each machine as in a list that keeps the precedences. */
  load(list: Int32Array): void {
    const { uses, capacities } = this.project;
    const lasts = capacities.map(() => NONE);
    this.order.set(list);
    this.next.fill(NONE);
    list.forEach((node, place) => {
      const machine = uses[node][0]?.resource;
      this.places[node] = place;
      this.link(machine === undefined ? NONE : lasts[machine], node);
      if (machine !== undefined) lasts[machine] = node;
    });
    this.refresh();
  }

  /** Recomputes the heads from one place of the order on, and the tails up to another. */
  refresh(first = 0, last: number = this.order.length - 1): void {
    const { order, heads, tails, durations, previous, next, jobHeads, jobTails, deadlines } = this;
    const { before, after, releases } = this.project;
    for (let place = first; place < order.length; place++) {
      const node = order[place];
      let head = releases[node];
      for (let arc = before.starts[node]; arc < before.starts[node + 1]; arc++) {
        const time = heads[before.nodes[arc]] + before.gaps[arc];
        if (time > head) head = time;
      }
      jobHeads[node] = head;
      const other = previous[node];
      const free = other === NONE ? head : heads[other] + durations[other];
      heads[node] = Math.max(free, head);
    }
    for (let place = last; place >= 0; place--) {
      const node = order[place];
      let tail = -deadlines[node];
      for (let arc = after.starts[node]; arc < after.starts[node + 1]; arc++) {
        const length = tails[after.nodes[arc]] + after.gaps[arc];
        if (length > tail) tail = length;
      }
      jobTails[node] = tail;
      const length = next[node] === NONE ? tail : tails[next[node]] + durations[node];
      tails[node] = Math.max(length, tail);
    }
    this.meter.add((order.length - first + last + 1) * (1 + after.nodes.length / order.length));
  }

  /** Moves a node just past another of its machine, on either side, unless that closes a cycle. */
  move(node: number, past: number): boolean {
    const { order, places, dragged, isDragged, previous, next } = this;
    const [from, to] = [places[node], places[past]];
    const step = from < to ? 1 : -1;
    const { starts, nodes } = step > 0 ? this.project.before : this.project.after;
    const behind = step > 0 ? previous : next;
    const [oldPrevious, oldNext] = [previous[node], next[node]];
    this.link(oldPrevious, oldNext);
    // What depends on the node, and lies between the two, must move with it.
    let count = 0;
    for (let place = from; place !== to + step; place += step) {
      const one = order[place];
      let depends = one === node || (behind[one] !== NONE && isDragged[behind[one]] === 1);
      for (let arc = starts[one]; !depends && arc < starts[one + 1]; arc++) {
        depends = isDragged[nodes[arc]] === 1;
      }
      if (!depends) continue;
      isDragged[one] = 1;
      dragged[count++] = one;
    }
    const isAcyclic = isDragged[past] === 0;
    if (isAcyclic) this.reorder(from, to, count);
    for (let i = 0; i < count; i++) isDragged[dragged[i]] = 0;
    const left = isAcyclic ? (step > 0 ? past : previous[past]) : oldPrevious;
    const right = isAcyclic ? (step > 0 ? next[past] : past) : oldNext;
    this.link(left, node);
    this.link(node, right);
    this.meter.add(3 * Math.abs(to - from));
    if (isAcyclic) this.refresh(Math.min(from, to), Math.max(from, to));
    return isAcyclic;
  }

  private reorder(from: number, to: number, count: number): void {
    const { order, places, dragged, isDragged } = this;
    const step = from < to ? 1 : -1;
    let end = from;
    for (let place = from; place !== to + step; place += step) {
      if (isDragged[order[place]] === 1) continue;
      order[end] = order[place];
      places[order[end]] = end;
      end += step;
    }
    for (let i = 0; i < count; i++, end += step) {
      order[end] = dragged[i];
      places[dragged[i]] = end;
    }
  }

  private link(left: number, right: number): void {
    if (left !== NONE) this.next[left] = right;
    if (right !== NONE) this.previous[right] = left;
  }
}
