import { completeTask, completeTaskNow, costOf, createRandom } from '@pincer/core';
import { expect, test } from 'vitest';
import { and, exactly, implies, Model, max, not, or, plugins, solve, sum } from '../dist/index.js';
import { compile } from '../dist/model/compile/compile.js';

const range = (count) => [...Array(count).keys()];
const presolve = plugins.find(({ name }) => name === 'presolve');
const remaining = { work: Infinity, seconds: Infinity };

/** `flaw()` is nearly always 0. Now and then it spoils a model's pattern by a hair. */
function spelling(write) {
  return (seed) => {
    const random = createRandom(seed);
    const between = (low, high) => low + random.below(high - low + 1);
    const flaw = () => (seed % 2 === 1 && random.below(15) === 0 ? 2 * random.below(2) - 1 : 0);
    const model = new Model();
    write({ model, between, flaw, variant: seed >> 1 });
    const question = model.question();
    const required = question.requirements.map(({ condition }) => condition);
    return completeTaskNow(compile(question, { required, level: question.levels[0] })).formula;
  };
}

function tasksOf(model, between, count) {
  const tasks = range(count).map((i) => {
    const [start, duration] = [model.integer(`start ${i}`, between(0, 3), 24), between(1, 4)];
    return { start, duration, end: start.plus(duration) };
  });
  model.minimize(sum(tasks.map(({ start }) => [between(0, 3), start])));
  model.minimize(max(tasks.map(({ end }) => end)));
  return tasks;
}

const SPELLINGS = {
  'no-overlap': spelling(({ model, between, flaw, variant }) => {
    const tasks = tasksOf(model, between, 5);
    for (const [machine, users] of [tasks.slice(0, 4), tasks.slice(between(2, 3))].entries()) {
      for (const [i, a] of users.entries()) {
        for (const [j, b] of users.slice(0, i).entries()) {
          const [first, second] = [a.end.plus(flaw()).atMost(b.start), b.end.atMost(a.start)];
          const isFirst = model.bool(`${machine} ${i} ${j}`);
          if (variant % 2 === 0) model.require(or(first, second));
          else model.require(implies(isFirst, first)).require(implies(not(isFirst), second));
          if (flaw()) model.prefer(variant % 2 === 0 ? not(first) : isFirst, { weight: 5 });
        }
      }
    }
  }),
  cumulative: spelling(({ model, between, flaw }) => {
    const tasks = tasksOf(model, between, 5);
    for (const _ of range(2)) {
      const [capacity, unit] = [between(5, 7), between(1, 2)];
      const demands = tasks.map((_, i) => (i === 2 ? between(1, 3) : unit * between(1, 2)));
      for (const own of tasks) {
        const runs = ({ start, end }) =>
          and(start.atMost(own.start), own.start.lessThan(end.plus(flaw())));
        const load = sum(tasks.map((task, i) => [demands[i], task === own ? 1 : runs(task)]));
        model.require(load.atMost(capacity + flaw()));
      }
    }
  }),
  circuit: spelling(({ model, between, flaw, variant }) => {
    const cities = range(6);
    const arcs = cities
      .flatMap((from) => cities.map((to) => ({ from, to, used: model.bool(`${from}>${to}`) })))
      .filter(({ from, to }) => from !== to && between(0, 9) > 0);
    const ranks = cities.map((city) => model.integer(`rank ${city}`, variant % 2, 5 + flaw()));
    for (const city of cities) {
      for (const end of ['from', 'to']) {
        const own = arcs.filter((arc) => arc[end] === city).map(({ used }) => used);
        model.require(exactly(1 + Math.abs(flaw()), own));
      }
    }
    for (const { from, to, used } of arcs) {
      if (to === 0 || (from === 0 && variant % 2 === 1)) continue;
      const rise = ranks[to].minus(ranks[from]).plus(flaw());
      model.require(
        variant % 4 === 1 ? rise.minus(used.times(5)).atLeast(-4) : implies(used, rise.atLeast(1)),
      );
    }
    if (variant % 3 === 0) model.minimize(ranks[2].times(4));
    model.minimize(sum(arcs.map(({ used }) => [between(1, 20), used])));
  }),
};

test.each(Object.keys(SPELLINGS))('presolve recognises %s, and keeps the optimum', async (kind) => {
  let recognised = 0;
  for (let seed = 0; seed < Number(process.env.MODEL_SEEDS ?? 60); seed++) {
    const formula = SPELLINGS[kind](seed);
    const simplifying = presolve.create({}).simplify({ formula, remaining, note() {} });
    const { formula: child, link } = (await completeTask(simplifying)) ?? {};
    if (!child) continue;
    const { solution: best } = await solve(formula, { pipeline: 'lcg' });
    const { solution } = await solve(child, { pipeline: 'lcg' });
    expect(solution && solution.cost + link.offset, `seed ${seed}`).toBe(best?.cost);
    if (solution)
      expect(costOf(formula, link.lift(solution.assignment)), `seed ${seed}`).toBe(best.cost);
    if (seed % 2 === 0 && child.structure?.globals.some((one) => one.kind === kind)) recognised++;
  }
  expect(recognised).toBeGreaterThan(22);
});
