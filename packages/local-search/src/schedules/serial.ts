import type { Meter, Task } from '@pincer/core';
import type { Network } from './network.js';
import { Ordering } from './ordering.js';
import { Profile } from './profile.js';

const USE_WORK = 10;
/** What a list costs beside its nodes, with the making of it. */
const LIST_WORK = 300;

/** The serial schedule generation scheme: each node of a list in turn gets its earliest time. */
export class SerialScheme {
  readonly ordering: Ordering;
  private readonly profiles: Profile[];
  /** Nodes with one possible time. They take their resources before any other does. */
  private readonly pinned: number[] = [];
  private readonly isPinned: Uint8Array;

  constructor(
    readonly network: Network,
    private readonly meter: Meter,
    /** In place of the network's releases. The caller may change those that are not pinned. */
    readonly releases: Float64Array = network.releases.slice(),
  ) {
    const counts = network.capacities.map(() => 0);
    this.isPinned = new Uint8Array(network.size);
    network.uses.forEach((uses, node) => {
      for (const { resource } of uses) counts[resource]++;
      if (network.releases[node] !== network.deadlines[node]) return;
      this.pinned.push(node);
      this.isPinned[node] = 1;
    });
    this.profiles = network.capacities.map((capacity, i) => new Profile(capacity, counts[i]));
    this.ordering = new Ordering(network, meter);
  }

  /** The times keep precedences, releases and resources, unless they miss a deadline. */
  *place(order: Int32Array, times: Float64Array): Task {
    const { meter } = this;
    if (meter.add(LIST_WORK)) yield meter.take();
    for (const profile of this.profiles) profile.clear();
    for (const node of this.pinned) this.occupy(node, this.network.releases[node]);
    for (let place = 0; place < order.length; place++) {
      if (meter.add(this.placeNode(order[place], times))) yield meter.take();
    }
  }

  /** Returns the work done. */
  private placeNode(node: number, times: Float64Array): number {
    const { starts, nodes, gaps } = this.network.before;
    const uses = this.network.uses[node];
    let time = this.releases[node];
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      time = Math.max(time, times[nodes[arc]] + gaps[arc]);
    }
    let work = 2 + starts[node + 1] - starts[node];
    if (this.isPinned[node] === 0) {
      for (let i = 0, agreeing = 0; agreeing < uses.length; i = (i + 1) % uses.length) {
        const { resource, offset, duration, demand } = uses[i];
        const fit = this.profiles[resource].earliestFit(time + offset, duration, demand) - offset;
        agreeing = fit === time ? agreeing + 1 : 1;
        time = fit;
        work += USE_WORK / 2;
      }
      work += this.occupy(node, time);
    }
    times[node] = time;
    return work;
  }

  private occupy(node: number, time: number): number {
    let work = 0;
    for (const { resource, offset, duration, demand } of this.network.uses[node]) {
      const profile = this.profiles[resource];
      profile.add(time + offset, duration, demand);
      work += USE_WORK + profile.work;
      profile.work = 0;
    }
    return work;
  }
}
