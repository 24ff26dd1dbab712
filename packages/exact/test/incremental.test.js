import { createRandom } from '@pincer/core';
import { describe, expect, test } from 'vitest';
import { IncrementalMaxSat } from '../src/index.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const holds = (model, clause) => clause.some((literal) => model[Math.abs(literal) - 1] === literal);
const sorted = (sets) => sets.map(String).sort();

/** A solver, beside a plain record of what it was told, on which brute force works. */
class Mirror {
  hard = [];
  soft = [];

  constructor(seed, variableCount) {
    this.random = createRandom(seed);
    this.solver = new IncrementalMaxSat({ variableCount });
    this.models = range(2 ** variableCount).map((bits) =>
      range(variableCount).map((i) => ((bits >> i) & 1 ? i + 1 : -i - 1)),
    );
    this.weights = [[1], [1, 2, 3], range(30), [1, 100, 2n ** 60n, 2n ** 60n + 1n]][seed % 4];
  }

  pick(items) {
    return items[this.random.below(items.length)];
  }

  clause(length) {
    return range(length).map(() => this.pick(this.pick(this.models)));
  }

  addSoft() {
    const [weight, clause] = [this.pick(this.weights), this.clause(this.pick([1, 1, 1, 2, 2, 3]))];
    if (this.random.below(60) === 0) clause.length = 0;
    expect(this.solver.addSoft(clause, weight)).toBe(this.soft.length);
    this.soft.push([BigInt(weight), clause]);
  }

  change() {
    const kind = this.pick([
      'hard',
      'soft',
      'soft',
      'weight',
      'weight',
      'weight',
      'remove',
      'none',
    ]);
    if (kind === 'soft') this.addSoft();
    if (kind === 'hard') {
      this.hard.push(this.clause(this.pick([2, 2, 3])));
      this.solver.addHard(this.hard.at(-1));
    }
    if (kind === 'weight' || kind === 'remove') {
      const id = this.random.below(this.soft.length);
      this.soft[id][0] = BigInt(kind === 'remove' ? 0 : this.pick(this.weights));
      this.solver.setWeight(id, this.soft[id][0]);
    }
    return this.clause(this.pick([0, 0, 1, 2, 3]));
  }

  solutions(assume) {
    const rules = [...this.hard, ...assume.map((literal) => [literal])];
    return this.models.filter((model) => rules.every((clause) => holds(model, clause)));
  }

  brokenBy(model) {
    return range(this.soft.length).filter(
      (id) => this.soft[id][0] > 0n && !holds(model, this.soft[id][1]),
    );
  }

  costOf(model) {
    return this.brokenBy(model).reduce((sum, id) => sum + this.soft[id][0], 0n);
  }

  ranking(assume, keyOf = String) {
    const costs = this.solutions(assume).map((model) => [this.costOf(model), keyOf(model)]);
    costs.sort(([left], [right]) => Number(left - right));
    const seen = new Set();
    return costs.filter(([, key]) => !seen.has(key) && seen.add(key)).map(([cost]) => cost);
  }

  check(answer, assume, cost) {
    expect([answer.status, answer.exact]).toEqual(['optimal', { cost, bound: cost }]);
    expect(this.solutions(assume).map(String)).toContain(String(answer.model));
    expect([this.costOf(answer.model), answer.broken]).toEqual([cost, this.brokenBy(answer.model)]);
  }
}

function mirrorOf(seed, variableCount, softCount) {
  const mirror = new Mirror(seed, variableCount);
  for (const _ of range(softCount)) mirror.addSoft();
  return mirror;
}

describe('against brute force', () => {
  test('every answer is optimal, through changes of every kind', async () => {
    const statuses = new Set();
    for (const seed of range(40)) {
      const mirror = mirrorOf(seed, 7, 10 + (seed % 25));
      for (const _ of range(40)) {
        const assume = mirror.change();
        const answer = await mirror.solver.solve({ assume });
        const [least] = mirror.ranking(assume);
        statuses.add(answer.status);
        if (least !== undefined) {
          mirror.check(answer, assume, least);
          continue;
        }
        expect(answer).toMatchObject({ status: 'infeasible', cost: null, model: [] });
        expect(assume).toEqual(expect.arrayContaining(answer.core));
        expect(mirror.solutions(answer.core)).toEqual([]);
      }
    }
    expect(statuses).toEqual(new Set(['optimal', 'infeasible']));
  });

  test('the best solutions come in order, and none stays excluded afterwards', async () => {
    for (const seed of range(30)) {
      const mirror = mirrorOf(seed, 5, 12);
      for (const round of range(6)) {
        const assume = mirror.change();
        const distinctOn = round % 2 ? [2, 4, 5] : undefined;
        const keyOf = (model) => String(distinctOn?.map((name) => model[name - 1]) ?? model);
        const count = mirror.pick([1, 5, Infinity]);
        const answers = await mirror.solver.solveBest(count, { assume, distinctOn });
        const costs = mirror.ranking(assume, keyOf).slice(0, count);
        expect(new Set(answers.map(({ model }) => keyOf(model))).size).toBe(answers.length);
        expect(answers).toHaveLength(costs.length);
        for (const [i, answer] of answers.entries()) mirror.check(answer, assume, costs[i]);
      }
    }
  });

  test('all the minimal unsatisfiable and correction sets are found, and no others', async () => {
    const maskOf = (ids) => ids.reduce((mask, id) => mask | (1 << id), 0);
    const minimal = (isSuch, size) =>
      range(2 ** size)
        .map((mask) => [mask, range(size).filter((id) => (mask >> id) & 1)])
        .filter(([mask, ids]) => isSuch(mask) && ids.every((id) => !isSuch(mask ^ (1 << id))))
        .map(([, ids]) => ids);
    for (const seed of range(50)) {
      const mirror = mirrorOf(seed, 4, 6);
      for (const _ of range(4)) {
        const assume = mirror.change();
        const { solver, soft } = mirror;
        const broken = mirror.solutions(assume).map((model) => maskOf(mirror.brokenBy(model)));
        const conflicts = await solver.unsatisfiableSets(Infinity, { assume });
        const repairs = await solver.correctionSets(Infinity, { assume });
        const cannotHold = (mask) => broken.every((one) => one & mask);
        const repairsAll = (mask) => broken.some((one) => (one & ~mask) === 0);
        expect(sorted(conflicts.sets)).toEqual(sorted(minimal(cannotHold, soft.length)));
        expect(sorted(repairs.sets)).toEqual(sorted(minimal(repairsAll, soft.length)));
        expect([conflicts.isComplete, repairs.isComplete]).toEqual([true, true]);
        expect((await solver.solve({ assume })).exact.cost).toBe(mirror.ranking(assume)[0] ?? null);
      }
    }
  });
});

describe('limits', () => {
  /** Pigeon p weighs p + 1, so the optimum leaves out the lightest. Proofs of it take real work. */
  function pigeons(count, holes) {
    const seat = (pigeon, hole) => pigeon * holes + hole + 1;
    const hard = range(holes).flatMap((hole) =>
      range(count).flatMap((a) => range(a).map((b) => [-seat(a, hole), -seat(b, hole)])),
    );
    const soft = range(count).map((p) => [p + 1, range(holes).map((hole) => seat(p, hole))]);
    return new IncrementalMaxSat({ hard, soft });
  }

  test('stopped calls claim only what is true, and add up to a proof', async () => {
    const solver = pigeons(9, 6);
    let stops = 0;
    for (const [weight, optimum] of [
      [1, 6],
      [20, 9],
      [0, 5],
    ]) {
      solver.setWeight(0, weight);
      for (let answer; answer?.status !== 'optimal'; ) {
        answer = await solver.solve({ workLimit: 100_000 });
        expect(answer.bound).toBeLessThanOrEqual(optimum);
        expect(answer.cost).toBeGreaterThanOrEqual(optimum);
        if (answer.stoppedBy === 'work') stops++;
      }
    }
    expect(stops).toBeGreaterThan(3);
  });

  test('an abort gives the best so far, and leaves the solver usable', async () => {
    const solver = pigeons(16, 15);
    const stopper = new AbortController();
    const call = solver.solve({ signal: stopper.signal });
    expect(() => solver.addHard([1])).toThrow(/middle of a call/);
    stopper.abort();
    expect(await call).toMatchObject({ status: 'feasible', stoppedBy: 'signal', bound: 0 });
    const [last] = await solver.solveBest(3, { workLimit: 200_000 });
    expect(last).toMatchObject({ status: 'feasible', stoppedBy: 'work' });
    const repairs = await solver.correctionSets(1, { workLimit: 2_000_000 });
    expect(repairs).toMatchObject({ sets: [], isComplete: false, stoppedBy: 'work' });
    expect(repairs.unfinished.length).toBeGreaterThan(0);
    solver.setWeight(0, 0);
    expect(await solver.solve()).toMatchObject({ status: 'optimal', cost: 0 });
  });
});

test('a variable may first appear after solving, and a given clause is copied', async () => {
  const clause = [1, 2];
  const solver = new IncrementalMaxSat({ soft: [[1, clause]], hard: [[-1]] });
  clause.pop();
  await solver.solve();
  solver.addHard([-2, 4]);
  expect((await solver.solve()).model).toEqual([-1, 2, -3, 4]);
});

test.each([
  [(solver) => solver.addHard([1, 0]), /holds 0/],
  [(solver) => solver.addHard(1), /array of numbers/],
  [(solver) => solver.addSoft(['1']), /holds "1"/],
  [(solver) => solver.addSoft([1], 0.5), /whole number/],
  [(solver) => solver.addSoft([1], -1n), /whole number/],
  [(solver) => solver.setWeight(0, 1), /no soft clause 0/],
  [(solver) => solver.solve([1]), /Give \{ assume/],
  [(solver) => solver.solve({ assumptions: [1] }), /not "assumptions"/],
  [(solver) => solver.solve({ timeLimit: Number.NaN }), /at least 0/],
  [(solver) => solver.correctionSets(), /A count/],
  [() => new IncrementalMaxSat({ soft: [[1, 2]] }), /\[weight, clause\]/],
])('misuse %# gets a usage error', async (misuse, message) => {
  const attempt = async () => misuse(new IncrementalMaxSat());
  await expect(attempt()).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringMatching(message),
  });
});
