import type { Cumulative, Task } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';
import { Sum } from '../linear/sum.js';
import { activityOf, lowerOf, upperOf } from '../scheduling/activity.js';
import { EarliestStart } from '../scheduling/brancher.js';
import { postPair } from '../scheduling/pairs.js';
import { Throttle } from '../scheduling/throttle.js';
import { EnergyOverload } from './energy.js';
import type { Usage } from './profile.js';
import { TimeTable } from './time-table.js';

const ENERGY_SHARE = 0.01;
const MOST_PAIRS = 5000;
/** The check of energy, and the search for pairs, take quadratic time. */
const QUADRATIC_TASKS = 1000;
/** Learning needs literals on starts, so they have them all once their range is this small. */
const EAGER_RANGE = 200;

/** Tasks that together demand more than the capacity are ordered, once for all resources. */
function* postPairs(
  engine: Engine,
  usages: readonly Usage[],
  capacity: Shifted,
  known: Set<string>,
): Task {
  const { domains, meter } = engine;
  const names = usages.map(
    ({ start, end, active }) =>
      `${start.integer}+${start.offset} ${end.integer}+${end.offset} ${active}`,
  );
  for (const [i, one] of usages.entries()) {
    const room = upperOf(domains, capacity) - lowerOf(domains, one.demand);
    for (
      let j = 0;
      j < i && known.size < MOST_PAIRS && lowerOf(domains, usages[j].demand) > room;
      j++
    ) {
      const name = [names[i], names[j]].sort().join();
      if (!known.has(name)) postPair(engine, one, usages[j]);
      known.add(name);
      if (meter.add(40)) yield meter.take();
    }
  }
}

export function* postCumulative(engine: Engine, constraints: readonly Cumulative[]): Task {
  const { domains, meter } = engine;
  const throttle = new Throttle(engine, ENERGY_SHARE);
  const pairs = new Set<string>();
  for (const constraint of constraints) {
    const capacity = engine.operand(constraint.capacity);
    const usages: Usage[] = [];
    for (const task of constraint.tasks) {
      const activity = activityOf(engine, task, engine.condition(constraint.guard));
      const demand = engine.operand(task.demand);
      if (domains.isFalse(activity.active) || upperOf(domains, demand) === 0) continue;
      usages.push({ ...activity, demand });
      new Sum(engine).add(demand, 1).add(capacity, -1).atMost(0, activity.active);
      engine.eager.request(activity.start.integer, EAGER_RANGE);
      if (meter.add(0)) yield meter.take();
    }
    usages.sort((left, right) => lowerOf(domains, right.demand) - lowerOf(domains, left.demand));
    EarliestStart.add(engine, usages, false);
    new TimeTable(engine, usages, capacity);
    if (usages.length > QUADRATIC_TASKS) continue;
    new EnergyOverload(engine, usages, capacity, throttle);
    yield* postPairs(engine, usages, capacity, pairs);
  }
}
