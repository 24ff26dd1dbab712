import { createRandom } from '@pincer/core';
import { circuit, implies, Model, noOverlap, or, solve, sum } from '@pincer/solver';
import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';

const some = (length, draw) => Array.from({ length }, (_, i) => draw(i));

function budget(model, random) {
  const items = model.bools('take', 2000);
  const weighted = () => sum(items.map((item) => [1 + random.below(1e6), item]));
  model.require(weighted().atMost(3e8)).maximize(weighted());
}

function facilities(model, random) {
  const open = model.bools('open', 15);
  model.minimize(sum(open.map((site) => [7500.25, site])));
  for (const customer of some(40, (i) => model.choice(`customer ${i}`, open.keys()))) {
    for (const [s, site] of open.entries()) model.require(implies(customer.is(s), site));
    model.minimize(sum(open.map((_, s) => [random.below(1e8) / 1e4, customer.is(s)])));
  }
}

const shop = (isSpeltOut) => (model, random) => {
  const end = model.integer('end', 0, 1e5);
  const machines = some(7, () => []);
  for (let job = 0; job < 7; job++) {
    let ready = sum([]);
    for (const [step, tasks] of machines.toSorted(() => random.below(3) - 1).entries()) {
      const task = {
        start: model.integer(`${job}.${step}`, 0, 1e5),
        duration: 1 + random.below(99),
      };
      model.require(ready.atMost(task.start));
      ready = task.start.plus(task.duration);
      tasks.push(task);
    }
    model.require(ready.atMost(end));
  }
  const precedes = (a, b) => a.start.plus(a.duration).atMost(b.start);
  for (const tasks of machines) {
    if (!isSpeltOut) model.require(noOverlap(tasks));
    for (const [i, a] of isSpeltOut ? tasks.entries() : []) {
      for (const b of tasks.slice(0, i)) model.require(or(precedes(a, b), precedes(b, a)));
    }
  }
  model.minimize(end);
};

const round = (slope) => (model, random) => {
  const places = some(35, () => [random.below(1000), random.below(1000)]);
  const arcs = places.flatMap((a, from) =>
    places.flatMap((b, to) => {
      const cost = Math.round(Math.hypot(a[0] - b[0], a[1] - b[1])) + random.below(1 + slope);
      return from === to ? [] : [{ from, to, cost, used: model.bool(`${from} to ${to}`) }];
    }),
  );
  model.require(circuit(arcs.map(({ from, to, used }) => ({ from, to, used }))));
  model.minimize(sum(arcs.map(({ cost, used }) => [cost, used])));
};

test.each([
  ['a budget', budget],
  ['facilities with decimal costs', facilities],
  ['a job shop', shop(false)],
  ['a job shop that is spelt out', shop(true)],
  ['a round', round(0)],
  ['a round with asymmetric costs', round(500)],
])('the default pipeline proves %s within a work limit', async (_, build) => {
  const model = new Model();
  build(model, createRandom(1));
  expect((await model.solve({ workLimit: 1e8 })).status).toBe('optimal');
});

test('the default pipeline agrees with brute force on every kind of constraint', async () => {
  const kinds = ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'];
  for (let seed = 0; seed < 200; seed++) {
    const formula = randomModel(seed, { kinds: [kinds[seed % 5]] });
    const { status, solution, stages } = await solve(formula);
    const optimum = bruteForce(formula);
    expect([status, solution?.cost], `seed ${seed}`).toEqual([
      optimum ? 'optimal' : 'infeasible',
      optimum?.cost,
    ]);
    expect(
      stages.filter(({ outcome }) => outcome === 'failed'),
      `seed ${seed}`,
    ).toEqual([]);
  }
});
