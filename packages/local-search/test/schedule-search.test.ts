import {
  ALWAYS,
  createRandom,
  FormulaBuilder,
  literalOf,
  runPipeline,
  shuffle,
} from '@pincer/core';
import { bruteForce, randomModel } from '@pincer/testkit';
import { describe, expect, it } from 'vitest';
import { plugins } from '../src/index.js';

const range = (count) => [...Array(count).keys()];
const fixed = (offset) => ({ column: -1, offset });
const search = (formula, workLimit, options = {}) =>
  runPipeline(formula, 'schedule-search', { plugins, workLimit, ...options });

/** Jobs that visit each machine once. `goal` prices their ends, given as a start and a duration. */
function shop(seed, { jobs, machines, capacity = 1, unit = 1, goal = makespan }) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder();
  const horizon = 9 * unit * jobs * machines;
  const steps = range(jobs).map(() =>
    shuffle(range(machines), random).map((machine) => ({
      machine,
      column: builder.addInteger(horizon),
      duration: unit * (1 + random.below(9)),
      demand: 1 + random.below(capacity),
    })),
  );
  const precede = ({ column, duration }, later, slack = 0) =>
    builder.addRow({ columns: [later, column], values: [1, -1], lower: duration - slack });
  for (const job of steps)
    for (const [i, step] of job.slice(1).entries()) precede(job[i], step.column);
  for (const machine of range(machines)) {
    const own = steps.map((job) => job.find((step) => step.machine === machine));
    const tasks = own.map(({ column, duration, demand }) => ({
      start: { column, offset: 0 },
      duration: fixed(duration),
      present: ALWAYS,
      ...(capacity > 1 && { demand: fixed(demand) }),
    }));
    const kind =
      capacity > 1 ? { kind: 'cumulative', capacity: fixed(capacity) } : { kind: 'no-overlap' };
    builder.addGlobal({ ...kind, guard: ALWAYS, tasks });
  }
  const costOf = goal({ builder, horizon, precede, lasts: steps.map((job) => job.at(-1)) });
  return { formula: builder.build(), steps, capacity, costOf };
}

function makespan({ builder, horizon, precede, lasts }) {
  const end = builder.addInteger(horizon);
  for (const last of lasts) precede(last, end);
  builder.addCost(end, 1);
  return (ends) => Math.max(...ends);
}

function tardiness({ builder, horizon, precede, lasts }) {
  for (const [job, last] of lasts.entries()) {
    const late = builder.addInteger(horizon);
    precede(last, late, 12);
    builder.addCost(late, 1 + job);
  }
  return (ends) => ends.reduce((total, end, job) => total + (1 + job) * Math.max(0, end - 12), 0);
}

/** The makespan, when the first job must hardly wait. */
function deadline(parts) {
  const { column, duration } = parts.lasts[0];
  parts.builder.addRow({ columns: [column], values: [1], upper: 19 - duration });
  const cost = makespan(parts);
  return (ends) => (ends[0] <= 19 ? cost(ends) : Infinity);
}

/** Tries every order of the steps, each at the first whole time at which it fits. */
function leastCost({ steps, capacity, costOf }, placed = [], ends = steps.map(() => 0)) {
  const costs = steps.flatMap((job, index) => {
    const step = job.find((one) => !placed.some(({ column }) => column === one.column));
    if (!step) return [];
    const loadAt = (time) =>
      placed
        .filter((one) => one.machine === step.machine && one.start <= time && time < one.end)
        .reduce((load, { demand }) => load + demand, step.demand);
    let start = ends[index];
    while (range(step.duration).some((time) => loadAt(start + time) > capacity)) start++;
    const end = start + step.duration;
    return leastCost(
      { steps, capacity, costOf },
      [...placed, { ...step, start, end }],
      ends.with(index, end),
    );
  });
  return costs.length > 0 ? Math.min(...costs) : costOf(ends);
}

describe('schedule-search', () => {
  it.each([
    ['the makespan of a job shop', {}],
    ['a job shop with a deadline', { goal: deadline }],
    ['weighted tardiness', { goal: tardiness }],
    ['cumulative resources', { capacity: 3 }],
  ])('finds the optimum for %s', async (_, options) => {
    for (let seed = 0; seed < 12; seed++) {
      const problem = shop(seed, { jobs: 3, machines: 3, ...options });
      const { objective } = await search(problem.formula, 3e5);
      expect([seed, objective ?? Infinity]).toEqual([seed, leastCost(problem)]);
    }
  });

  it.each(['no-overlap', 'cumulative'])(
    'often solves, and never fails on, any model with %s',
    async (kind) => {
      let [solvable, solved] = [0, 0];
      for (let seed = 0; seed < 80; seed++) {
        const formula = randomModel(seed, { kinds: [kind], rows: seed % 3 });
        const { stages, solution } = await search(formula, 1e5);
        expect(stages.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
        solvable += Number(Boolean(bruteForce(formula)));
        solved += Number(Boolean(solution));
      }
      expect(solved).toBeGreaterThan(solvable / 3);
    },
  );

  it.each(['one row', 'two rows'])('takes ends that are tied to starts by %s', async (spelling) => {
    const builder = new FormulaBuilder();
    const tasks = [];
    const last = builder.addInteger(500);
    for (const job of range(4)) {
      let ready = builder.addInteger(500);
      for (const step of range(3)) {
        const [start, end, duration] = [ready, builder.addInteger(500), 1 + job + step];
        const terms = { columns: [end, start], values: [1, -1] };
        if (spelling === 'one row') builder.addRow({ ...terms, lower: duration, upper: duration });
        else builder.addRow({ ...terms, lower: duration }).addRow({ ...terms, upper: duration });
        tasks.push({
          start: { column: start, offset: 0 },
          duration: fixed(duration),
          present: ALWAYS,
        });
        ready = step < 2 ? builder.addInteger(500) : last;
        builder.addRow({ columns: [ready, end], values: [1, -1], lower: 0 });
      }
    }
    builder.addGlobal({ kind: 'no-overlap', guard: ALWAYS, tasks }).addCost(last, 1);
    expect((await search(builder.build(), 1e5)).objective).toBe(42);
  });

  it('schedules optional tasks round a fixed one', async () => {
    const builder = new FormulaBuilder();
    const starts = range(6).map(() => builder.addInteger(100));
    const options = starts.map(() => range(2).map(() => builder.addVariable()));
    for (const columns of options) builder.addRow({ columns, values: [1, 1], lower: 1, upper: 1 });
    for (const machine of range(2)) {
      const tasks = starts.map((column, i) => ({
        start: { column, offset: 0 },
        duration: fixed(4 + machine),
        present: literalOf(options[i][machine]),
      }));
      tasks.push({ start: fixed(3), duration: fixed(10), present: ALWAYS });
      builder.addGlobal({ kind: 'no-overlap', guard: ALWAYS, tasks });
    }
    expect((await search(builder.build(), 1e5)).status).toBe('optimal');
  });

  it('takes work in proportion to the tasks for a first schedule, whatever the unit of time', async () => {
    const workFor = async (jobs, unit) => {
      const { formula } = shop(1, { jobs, machines: 20, unit });
      const { status, work } = await search(formula, 1e8, { gap: 1 });
      expect(status).toBe('feasible');
      return work;
    };
    const work = await workFor(100, 1);
    expect(work).toBeLessThan(2e6);
    expect(await workFor(100, 1e6)).toBeLessThan(2 * work);
    expect(await workFor(1000, 1)).toBeLessThan(20 * work);
  });
});
