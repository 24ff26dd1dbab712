import { plugins as constraints } from '@pincer/constraints';
import { costOf, definePlugin, FormulaBuilder, runPipeline } from '@pincer/core';
import { plugins, solve } from '@pincer/solver';
import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';

const everyKind = ['all-different', 'no-overlap', 'cumulative', 'circuit'];

test("core's check of each constraint agrees with its plain form", () => {
  for (let seed = 0; seed < 400; seed++) {
    const traits = { booleans: 4, integers: 2, rows: seed % 2, kinds: [everyKind[seed % 4]] };
    const formula = randomModel(seed, { ...traits, greatestRange: 4 });
    let least;
    for (let bits = 0; bits < 2 ** formula.variableCount; bits++) {
      const digits = Uint8Array.from({ length: formula.variableCount }, (_, i) => (bits >> i) & 1);
      const cost = costOf(formula, digits);
      if (cost !== undefined && !(least <= cost)) least = cost;
    }
    expect(least, `seed ${seed}`).toBe(bruteForce(formula)?.cost);
  }
});

test.each([
  'core-guided',
  'simplify | core-guided',
  'lp | greedy | core-guided',
  'johnson | sample | (weighting(work=1e4) & model-improving)',
])('%s, which knows only clauses, is right on rows', async (pipeline) => {
  for (let seed = 0; seed < 80; seed++) {
    const formula = randomModel(seed, { kinds: seed % 2 ? ['all-different'] : [] });
    const result = await solve(formula, { pipeline });
    const optimum = bruteForce(formula);
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum?.cost);
  }
});

function budget() {
  const builder = new FormulaBuilder();
  const columns = [builder.addInteger(100), builder.addInteger(9)];
  builder.addRow({ columns, values: [3, 7], upper: 50 });
  for (const column of columns) builder.addCost(column, -1);
  return builder.build();
}

function watcher(name, understands, seen) {
  const search = function* ({ formula }) {
    seen.push(formula);
  };
  const summary = 'Notes its formula.';
  return definePlugin({
    name,
    contract: 'search',
    summary,
    understands,
    create: () => ({ search }),
  });
}

test('a formula is encoded once, and only for the stages that need it', async () => {
  const [formula, seen] = [budget(), []];
  const own = [watcher('old', undefined, seen), watcher('new', ['linear'], seen)];
  await runPipeline(formula, 'old | new | old', { plugins: [...own, ...constraints] });
  expect(seen[0].structure).toBeUndefined();
  expect(seen[1]).toBe(formula);
  expect(seen[2]).toBe(seen[0]);
});

test('with no encoder, a stage that needs clauses declines', async () => {
  const others = plugins.filter(({ name }) => name !== 'encode');
  const { status, stages } = await runPipeline(budget(), 'core-guided', { plugins: others });
  expect(status).toBe('unknown');
  expect(stages[0]).toMatchObject({
    outcome: 'declined',
    message: expect.stringMatching(/encoder/),
  });
});

test('a clause on a digit, and a row too large for doubles, are refused', () => {
  const builder = new FormulaBuilder();
  const column = builder.addInteger(2 ** 50);
  expect(() => builder.addRow({ columns: [column], values: [5], upper: 9 })).toThrow(/2\^52/);
  expect(() => builder.addHard([2 * column]).build()).toThrow(/digit/);
});
