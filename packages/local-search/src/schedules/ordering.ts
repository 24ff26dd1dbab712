import type { Meter } from '@pincer/core';
import type { Network } from './network.js';

const NODE_WORK = 12;

/** Lists nodes by rising key, as far as the precedences allow. */
export class Ordering {
  private readonly heap: Int32Array;
  private readonly waiting: Int32Array;
  private count = 0;

  constructor(
    private readonly network: Network,
    private readonly meter: Meter,
  ) {
    this.heap = new Int32Array(network.size);
    this.waiting = new Int32Array(network.size);
  }

  sort(keys: Float64Array, order: Int32Array): Int32Array {
    const { size, before, after } = this.network;
    const { waiting } = this;
    for (let node = 0; node < size; node++) {
      waiting[node] = before.starts[node + 1] - before.starts[node];
      if (waiting[node] === 0) this.push(node, keys);
    }
    for (let place = 0; place < size; place++) {
      const node = this.pop(keys);
      order[place] = node;
      for (let arc = after.starts[node]; arc < after.starts[node + 1]; arc++) {
        if (--waiting[after.nodes[arc]] === 0) this.push(after.nodes[arc], keys);
      }
    }
    this.meter.add(NODE_WORK * size + after.nodes.length);
    return order;
  }

  private push(node: number, keys: Float64Array): void {
    const { heap } = this;
    let place = this.count++;
    for (; place > 0 && keys[heap[(place - 1) >> 1]] > keys[node]; place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = node;
  }

  private pop(keys: Float64Array): number {
    const { heap } = this;
    const top = heap[0];
    const last = heap[--this.count];
    let place = 0;
    for (let child = 1; child < this.count; child = 2 * place + 1) {
      if (child + 1 < this.count && keys[heap[child + 1]] < keys[heap[child]]) child++;
      if (keys[heap[child]] >= keys[last]) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    return top;
  }
}
