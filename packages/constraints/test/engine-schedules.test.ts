import { ALWAYS, completeTaskNow, createRandom, FormulaBuilder, literalOf } from '@pincer/core';
import { bruteForce } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { loadEngine } from '../src/index.js';
import { createAudit } from './audit.js';
import { minimize, SHORT_INTERVALS } from './harness.js';

const SEEDS = Number(process.env.ENGINE_SEEDS ?? 40);
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const constant = (offset: number) => ({ column: -1, offset });

/** Four tasks in a short horizon: one is optional, and a duration, a demand and the capacity vary. */
function crowded(seed: number, kind: 'no-overlap' | 'cumulative') {
  const random = createRandom(seed);
  const builder = new FormulaBuilder(2);
  const isTight = kind === 'cumulative' && seed % 4 < 2;
  const varying = (offset: number) => ({ column: 1, offset });
  const tasks = range(4).map((i) => ({
    start: isTight
      ? { column: builder.addInteger(3), offset: 0 }
      : { column: builder.addInteger(3 + random.below(4)), offset: random.below(3) },
    duration: i === 0 && seed % 3 === 0 ? varying(random.below(2)) : constant(1 + random.below(3)),
    demand:
      i === 1 && seed % 3 === 1
        ? varying(1)
        : constant(isTight ? 2 + random.below(2) : 1 + random.below(3)),
    present: i === 2 ? literalOf(0) : ALWAYS,
  }));
  const capacity = seed % 3 === 2 ? varying(3) : constant(3 + random.below(2));
  const plain = tasks.map(({ start, duration, present }) => ({ start, duration, present }));
  const rest = kind === 'cumulative' ? { tasks, capacity } : { tasks: plain };
  builder.addGlobal({ kind, guard: ALWAYS, ...rest });
  for (const { start } of tasks) builder.addCost(start.column, [-2, 1, 3][random.below(3)]);
  builder.addCost(0, -random.below(9));
  builder.addCost(1, seed % 3 === 2 ? 3 : -3);
  return builder.build();
}

test.each([
  ['no-overlap', ['EdgeFinding', 'Predecessors']],
  ['cumulative', ['TimeTable', 'EnergyOverload']],
] as const)('a crowded %s agrees with enumeration, and every reason is sound', (kind, names) => {
  const { audit, counts } = createAudit();
  for (let seed = 0; seed < SEEDS; seed++) {
    const formula = crowded(seed, kind);
    const { cost } = minimize(formula, { ...SHORT_INTERVALS, audit, eagerRange: 9 * (seed % 2) });
    expect(cost, `seed ${seed}`).toBe(bruteForce(formula)?.cost);
  }
  for (const name of names) expect(counts[name], name).toBeGreaterThan(0);
});

/** A job shop whose machines are spelt in one of three ways. */
function shop(seed: number, spelling: string, jobs: number, machines: number, scale = 1) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder();
  const horizon = 9 * jobs * machines * scale;
  const makespan = builder.addInteger(horizon);
  builder.addCost(makespan, 1);
  const precede = (task, later: number, guard = ALWAYS) =>
    builder.addRow({
      columns: [later, task.start.column],
      values: [1, -1],
      lower: task.duration.offset,
      guard,
    });
  const queues = range(machines).map(() => []);
  for (const _ of range(jobs)) {
    const steps = range(machines).map(() => ({
      start: { column: builder.addInteger(horizon), offset: 0 },
      duration: constant((1 + random.below(9)) * scale),
      demand: constant(1),
      present: ALWAYS,
    }));
    for (const [i, step] of steps.entries()) {
      precede(step, steps[i + 1]?.start.column ?? makespan);
      queues[random.below(machines)].push(step);
    }
  }
  for (const tasks of queues) {
    if (spelling !== 'rows')
      builder.addGlobal({ kind: spelling, guard: ALWAYS, tasks, capacity: constant(1) });
    for (const [i, task] of spelling === 'rows' ? tasks.entries() : []) {
      for (const other of tasks.slice(0, i)) {
        const variable = builder.variableCount;
        builder.ensureVariables(variable + 1);
        precede(task, other.start.column, literalOf(variable));
        precede(other, task.start.column, literalOf(variable, true));
      }
    }
  }
  return builder.build();
}

test('a job shop has one optimum, however it is spelt and whatever its unit of time', () => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const { cost } = minimize(shop(seed, 'rows', 4, 4));
    for (const spelling of ['no-overlap', 'cumulative']) {
      expect(minimize(shop(seed, spelling, 4, 4), SHORT_INTERVALS).cost).toBe(cost);
      expect(minimize(shop(seed, spelling, 4, 4, 1e9)).cost).toBe((cost as bigint) * 10n ** 9n);
    }
  }
});

test('2,000 tasks on 20 machines get a schedule with little work', () => {
  const { solver } = completeTaskNow(loadEngine(shop(1, 'no-overlap', 100, 20)));
  expect(completeTaskNow(solver.solve([], { work: 2e8 }))).toBe('satisfiable');
  expect(solver.work).toBeLessThan(1e8);
});

test('the cheapest circuit is that of the best permutation, and every reason is sound', () => {
  const { audit, counts } = createAudit();
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const random = createRandom(seed);
    const cities = range(6);
    const lengths = cities.map(() => cities.map(() => 1 + random.below(20)));
    const builder = new FormulaBuilder(36);
    const arcs = Int32Array.from(range(36));
    for (const arc of arcs) builder.addCost(arc, lengths[Math.floor(arc / 6)][arc % 6]);
    const [from, to, used] = [
      arcs.map((arc) => arc / 6),
      arcs.map((arc) => arc % 6),
      arcs.map((arc) => literalOf(arc)),
    ];
    builder.addGlobal({ kind: 'circuit', guard: ALWAYS, vertexCount: 6, from, to, used });
    const shortest = (at: number, rest: number[]): number =>
      rest.length === 0
        ? lengths[at][0]
        : Math.min(
            ...rest.map(
              (next) =>
                lengths[at][next] +
                shortest(
                  next,
                  rest.filter((one) => one !== next),
                ),
            ),
          );
    const { cost } = minimize(builder.build(), { ...SHORT_INTERVALS, audit });
    expect(cost).toBe(BigInt(shortest(0, cities.slice(1))));
  }
  expect(counts.Subtours).toBeGreaterThan(SEEDS);
});
