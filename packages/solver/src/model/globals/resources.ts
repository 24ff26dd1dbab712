import { ALWAYS, type Interval, MAX_ACTIVITY, type Operand } from '@pincer/core';
import { listOf, misuse } from '../expressions/arguments.js';
import {
  type Amount,
  type Condition,
  conditionOf,
  type Quantity,
  quantityOf,
  type Reader,
  sum,
  type Truth,
} from '../expressions/expressions.js';
import { and, or } from '../expressions/logic.js';
import { signOf } from '../expressions/numbers.js';
import { globalCondition, operandsOf, spanOf, witness } from './operands.js';

/** It runs from `start` up to, but not including, `start` + `duration`. */
export interface ScheduledTask {
  readonly start: Amount;
  /** Never negative. A task of no duration takes nothing. */
  readonly duration: Amount;
  /** An absent task takes nothing. The default is `true`. */
  readonly present?: Truth;
}

export interface DemandingTask extends ScheduledTask {
  /** Never negative. */
  readonly demand: Amount;
}

/** A task in whole units. */
interface Use {
  readonly start: Quantity;
  readonly duration: Quantity;
  readonly demand: Quantity;
  readonly present: Condition | undefined;
}

function sizeOf(amount: Amount | undefined, role: string): Quantity {
  const quantity = quantityOf(amount ?? misuse(`${role} is missing.`));
  if (signOf(quantity.least) >= 0) return quantity;
  return misuse(`${role} may be negative. Use an integer that starts at 0, or max([amount, 0]).`);
}

/** The first time at which the running tasks demand more than the capacity. */
function overloadTime(
  uses: readonly Use[],
  capacity: Quantity,
  reader: Reader,
): number | undefined {
  const read = (quantity: Quantity): number => reader.amountOf(quantity) as number;
  const changes: { time: number; load: number }[] = [];
  for (const { start, duration, demand, present } of uses) {
    if (present && !reader.holds(present)) continue;
    const [time, load] = [read(start), read(demand)];
    changes.push({ time, load }, { time: time + read(duration), load: -load });
  }
  // At one time, the ends come before the starts.
  changes.sort((left, right) => left.time - right.time || left.load - right.load);
  let room = read(capacity);
  for (const { time, load } of changes) {
    room -= load;
    if (room < 0) return time;
  }
  return undefined;
}

/** At some time the load passes the capacity. It first does so as a task starts. */
function overload(broken: Condition, uses: readonly Use[], capacity: Quantity): Condition {
  if (uses.length === 0) return or();
  const span = spanOf(uses.map(({ start }) => start));
  const time = witness(broken, span, (reader) => overloadTime(uses, capacity, reader) ?? span[0]);
  const loads = uses.map(({ start, duration, demand, present = true }) =>
    and(present, start.atMost(time), time.lessThan(start.plus(duration))).times(demand),
  );
  return sum(loads).greaterThan(capacity);
}

function resource(
  role: 'noOverlap' | 'cumulative',
  limit: Amount,
  tasks: readonly ScheduledTask[],
): Condition {
  const times: Quantity[] = [];
  const demands = tasks.map((task, i) => {
    const name = `of task ${i} in ${role}`;
    times.push(quantityOf(task?.start ?? misuse(`The start ${name} is missing.`)));
    times.push(sizeOf(task.duration, `The duration ${name}`));
    return sizeOf(role === 'noOverlap' ? 1 : (task as DemandingTask).demand, `The demand ${name}`);
  });
  const wholeTimes = operandsOf(times, role);
  const room = sizeOf(limit, 'The capacity of cumulative');
  const loads = operandsOf([...demands, room], role);
  if (loads.reduce((total, { greatest }) => total + (greatest as number), 0) > MAX_ACTIVITY) {
    misuse('The demands and the capacity of cumulative may add up to more than 2^52 steps.');
  }
  const capacity = loads[tasks.length];
  const uses = tasks.flatMap(({ present = true }, i): Use[] => {
    if (present === false) return [];
    const [start, duration, demand] = [wholeTimes[2 * i], wholeTimes[2 * i + 1], loads[i]];
    return [
      { start, duration, demand, present: present === true ? undefined : conditionOf(present) },
    ];
  });
  const presences = uses.flatMap(({ present }) => present ?? []);
  const parts = tasks.flatMap(({ present = true }, i) => {
    const task = [times[2 * i], times[2 * i + 1], conditionOf(present)];
    return role === 'noOverlap' ? task : [...task, demands[i]];
  });
  const recipe = { op: role, of: role === 'noOverlap' ? parts : [room, ...parts] };
  const condition = globalCondition([...wholeTimes, ...loads, ...presences], recipe, {
    holds: (reader) => overloadTime(uses, capacity, reader) === undefined,
    toConstraint(guard, operandFor, literalFor) {
      const intervalOf = ({ start, duration, present }: Use): Interval => ({
        start: operandFor(start),
        duration: operandFor(duration),
        present: present ? literalFor(present) : ALWAYS,
      });
      if (role === 'noOverlap') return { kind: 'no-overlap', guard, tasks: uses.map(intervalOf) };
      const withDemand = (use: Use): Interval & { demand: Operand } => ({
        ...intervalOf(use),
        demand: operandFor(use.demand),
      });
      const all = uses.map(withDemand);
      return { kind: 'cumulative', guard, capacity: operandFor(capacity), tasks: all };
    },
    violation: (): Condition => overload(condition, uses, capacity),
  });
  return condition;
}

/** No two of the tasks run at once. */
export function noOverlap(tasks: Iterable<ScheduledTask>): Condition {
  return resource('noOverlap', 1, listOf(tasks, 'noOverlap'));
}

/** At no time do the running tasks demand more than the capacity. */
export function cumulative(capacity: Amount, tasks: Iterable<DemandingTask>): Condition {
  return resource('cumulative', capacity, listOf(tasks, 'cumulative'));
}
