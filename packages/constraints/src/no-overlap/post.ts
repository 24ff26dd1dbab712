import { type NoOverlap, negate, type Task } from '@pincer/core';
import { TimeTable } from '../cumulative/time-table.js';
import type { Engine } from '../engine/engine.js';
import { type Activity, activityOf, mirrored } from '../scheduling/activity.js';
import { EarliestStart } from '../scheduling/brancher.js';
import { postPair } from '../scheduling/pairs.js';
import { Throttle } from '../scheduling/throttle.js';
import { EdgeFinding } from './edge-finding.js';
import { Predecessors } from './predecessors.js';

/** Machines get a literal for each pair of tasks until there are so many. The rest get a time-table. */
const MOST_PAIRS = 40_000;
/** Edge finding takes quadratic time, in one step. */
const EDGE_FINDING_TASKS = 1000;
const IDLE_SHARE = 0.1;

function* postPairs(engine: Engine, activities: readonly Activity[], throttle: Throttle): Task {
  const { length } = activities;
  const precedes = new Int32Array(length * length).fill(negate(engine.literals.truth));
  const follows = precedes.slice();
  for (let i = 0; i < length; i++) {
    for (let j = 0; j < i; j++) {
      const [isFirst, isSecond] = postPair(engine, activities[j], activities[i]);
      precedes[i * length + j] = follows[j * length + i] = isFirst;
      precedes[j * length + i] = follows[i * length + j] = isSecond;
    }
    if (engine.meter.add(i)) yield engine.meter.take();
  }
  if (length < 3) return;
  new Predecessors(engine, activities, precedes, throttle);
  new Predecessors(engine, activities.map(mirrored), follows, throttle);
}

export function* postNoOverlap(engine: Engine, constraints: readonly NoOverlap[]): Task {
  const { domains, meter } = engine;
  const throttles = {
    edges: new Throttle(engine, IDLE_SHARE),
    predecessors: new Throttle(engine, IDLE_SHARE),
  };
  const one = engine.operand({ column: -1, offset: 1 });
  let pairRoom = MOST_PAIRS;
  for (const { tasks, guard } of constraints.toSorted(
    (left, right) => left.tasks.length - right.tasks.length,
  )) {
    const activities: Activity[] = [];
    for (const task of tasks) {
      const activity = activityOf(engine, task, engine.condition(guard));
      if (!domains.isFalse(activity.active)) activities.push(activity);
      if (meter.add(0)) yield meter.take();
    }
    EarliestStart.add(engine, activities, true);
    pairRoom -= (activities.length * (activities.length - 1)) / 2;
    if (pairRoom >= 0) yield* postPairs(engine, activities, throttles.predecessors);
    else
      new TimeTable(
        engine,
        activities.map((activity) => ({ ...activity, demand: one })),
        one,
      );
    if (activities.length < 3 || activities.length > EDGE_FINDING_TASKS) continue;
    new EdgeFinding(engine, activities, throttles.edges);
    new EdgeFinding(engine, activities.map(mirrored), throttles.edges);
  }
}
