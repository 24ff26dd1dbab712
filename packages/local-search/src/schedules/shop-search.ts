import type { Meter, Random, Task } from '@pincer/core';
import { BlockMoves } from './block-moves.js';
import type { Judge, Schedule } from './judge.js';
import type { ListScheduler } from './lists.js';
import { MachineGraph } from './machine-graph.js';
import type { Project } from './project.js';

/** A walk ends after this many moves for each node with no gain. */
const PATIENCE = 40;
/** A round ends after this many walks for each member with no gain. */
const IDLE_WALKS = 4;

/** Whether it is a shop: machines that take one node at a time, and one node with a cost, or none. */
export function isShop({ uses, capacities, costs, lags }: Project): boolean {
  const takesMachine = uses.every(
    ([use, other]) => !use || (!other && 2 * use.demand > capacities[use.resource]),
  );
  const priced = costs.filter((cost) => cost !== 0);
  return takesMachine && lags.length === 0 && priced.length <= 1 && !(priced[0] < 0);
}

/**
 * Tabu walks that lower the greatest lateness. The node with the cost is due just before its time in
 * the best schedule, so whatever is not late is a better one.
 */
export class ShopSearch {
  private readonly graph: MachineGraph;
  private readonly moves: BlockMoves;
  private readonly goal: number;
  /** The nodes whose deadlines do not follow from those of later ones. */
  private readonly ends: number[] = [];

  constructor(
    project: Project,
    private readonly scheduler: ListScheduler,
    private readonly judge: Judge,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    const { size, deadlines, after } = project;
    this.graph = new MachineGraph(project, meter);
    this.moves = new BlockMoves(this.graph, random, meter);
    this.goal = project.costs.findIndex((cost) => cost > 0);
    for (let node = 0; node < size; node++) {
      let implied = Infinity;
      for (let arc = after.starts[node]; arc < after.starts[node + 1]; arc++) {
        implied = Math.min(implied, deadlines[after.nodes[arc]] - after.gaps[arc]);
      }
      if (deadlines[node] < implied || node === this.goal) this.ends.push(node);
    }
  }

  /** Walks from fresh schedules until there are `size`, and then from between two (path relinking). */
  *round(seeds: readonly Schedule[], size: number): Task {
    const { judge, random, scheduler } = this;
    const members: Float64Array[] = [];
    const starts = seeds.map(({ times }) => times);
    for (let idle = 0; idle < IDLE_WALKS * size; idle++) {
      const rival = judge.takeRival();
      if (judge.isOutdated) return;
      let start = rival?.times ?? starts.pop();
      if (!start && members.length < size) {
        start = (yield* scheduler.schedule(scheduler.urgentList(random, 1))).times;
      }
      const times = yield* this.walk(start ?? this.blend(members));
      const values = members.map((member) => this.latenessOf(member));
      const value = this.latenessOf(times);
      if (value < Math.min(...values)) idle = 0;
      const worst = values.indexOf(Math.max(...values));
      if (members.length < size) members.push(times);
      else if (value <= values[worst] && !values.includes(value)) members[worst] = times;
    }
  }

  /** A mean of two schedules keeps the precedences, and each order that the two agree on. */
  private blend(members: readonly Float64Array[]): Float64Array {
    const { random } = this;
    const place = random.below(members.length);
    const other = members[(place + 1 + random.below(members.length - 1)) % members.length];
    const share = 0.3 + 0.4 * random.float();
    return members[place].map((time, node) => time + share * (other[node] - time));
  }

  private latestOf(times: Float64Array): number {
    const { deadlines } = this.graph;
    let latest = this.ends[0];
    for (const node of this.ends) {
      if (times[node] - deadlines[node] > times[latest] - deadlines[latest]) latest = node;
    }
    this.meter.add(this.ends.length);
    return latest;
  }

  private latenessOf(times: Float64Array): number {
    const node = this.latestOf(times);
    return times[node] - this.graph.deadlines[node];
  }

  /** Returns the least late times that it met. */
  private *walk(start: Float64Array): Task<Float64Array> {
    const { graph, goal, meter, judge } = this;
    const { heads, deadlines } = graph;
    const best = new Float64Array(heads.length);
    graph.load(this.scheduler.listBy(start));
    let record = Infinity;
    for (let idle = 0; idle < PATIENCE * heads.length; idle++) {
      const lateness = this.latenessOf(heads);
      if (lateness < record) {
        best.set(heads);
        record = lateness;
        idle = 0;
        if (lateness <= 0) judge.score(best);
        if (lateness <= 0 && goal >= 0) {
          deadlines[goal] = heads[goal] - 1;
          record = 1;
          graph.refresh();
        }
      }
      const hasMoved = this.moves.step(this.latestOf(heads), record);
      if (meter.add(20)) yield meter.take();
      if (!hasMoved) break;
    }
    return best;
  }
}
