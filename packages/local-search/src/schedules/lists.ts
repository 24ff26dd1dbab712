import type { Meter, Random, Task } from '@pincer/core';
import { compareSchedules, type Judge, type Schedule } from './judge.js';
import { mirror } from './network.js';
import type { Project } from './project.js';
import { SerialScheme } from './serial.js';

/** Makes schedules from lists of the nodes. */
export class ListScheduler {
  private readonly forward: SerialScheme;
  private readonly backward: SerialScheme;
  private readonly order: Int32Array;
  private readonly keys: Float64Array;
  private readonly mirrored: Float64Array;
  /** How long each node holds its resources. */
  private readonly lengths: Float64Array;
  private readonly latest: Float64Array;

  constructor(
    private readonly project: Project,
    private readonly judge: Judge,
    private readonly meter: Meter,
  ) {
    const { size, uses } = project;
    this.forward = new SerialScheme(project, meter);
    this.backward = new SerialScheme(mirror(project), meter);
    this.order = new Int32Array(size);
    this.keys = new Float64Array(size);
    this.mirrored = new Float64Array(size);
    this.lengths = Float64Array.from(uses, (own) =>
      own.reduce((end, { offset, duration }) => Math.max(end, offset + duration), 0),
    );
    this.latest = this.latestTimes();
  }

  /** The nodes by rising key, as far as the precedences allow. */
  listBy(keys: Float64Array): Int32Array {
    return this.forward.ordering.sort(keys, new Int32Array(keys.length));
  }

  /** A list by the latest possible start, blurred by up to `noise` times the spread of those. */
  urgentList(random: Random, noise: number): Int32Array {
    const { latest, lengths } = this;
    const busy = latest.filter((_, node) => lengths[node] > 0).sort();
    const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    // A few far deadlines must not drown the order of the rest.
    const spread = longest + 2 * (busy[(3 * busy.length) >> 2] - busy[busy.length >> 2] || 0);
    return this.listBy(latest.map((time) => time + noise * spread * random.float()));
  }

  *schedule(order: Int32Array): Task<Schedule> {
    const times = new Float64Array(order.length);
    yield* this.forward.place(order, times);
    return this.judge.score(times);
  }

  /**
   * Shifts everything right as far as the costs allow, and then left again (Valls, Ballestín and
   * Quintanilla, "Justification and RCPSP: a technique that pays").
   */
  *justify(schedule: Schedule): Task<Schedule> {
    const { backward, keys, mirrored, order } = this;
    const { size, costs, deadlines } = this.project;
    const { times } = schedule;
    for (let node = 0; node < size; node++) {
      keys[node] = -times[node] - this.lengths[node];
      if (costs[node] > 0) backward.releases[node] = -Math.min(times[node], deadlines[node]);
    }
    yield* backward.place(backward.ordering.sort(keys, order), mirrored);
    for (let node = 0; node < size; node++) keys[node] = -mirrored[node];
    const justified = yield* this.schedule(this.forward.ordering.sort(keys, order));
    return compareSchedules(justified, schedule) <= 0 ? justified : schedule;
  }

  /** With no regard to resources. A node that has a cost counts as due at its earliest time. */
  private latestTimes(): Float64Array {
    const { size, after, releases, deadlines, costs } = this.project;
    const { starts, nodes, gaps } = after;
    const order = this.listBy(releases);
    const earliest = releases.slice();
    for (const node of order) {
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
        earliest[nodes[arc]] = Math.max(earliest[nodes[arc]], earliest[node] + gaps[arc]);
      }
    }
    const latest = deadlines.map((time, node) => (costs[node] > 0 ? earliest[node] : time));
    for (const node of order.reverse()) {
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
        latest[node] = Math.min(latest[node], latest[nodes[arc]] - gaps[arc]);
      }
    }
    this.meter.add(4 * (size + nodes.length));
    return latest;
  }
}
