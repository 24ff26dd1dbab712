import { costOf, createRandom, definePlugin, formulaOf, runPipeline } from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { plugins as probes } from '@pincer/testkit/probes';
import { expect, test } from 'vitest';
import { plugins, simplify } from '../src/index.js';

for (const { name, run } of conformance(simplify, { plugins })) test(name, run);

/** Runs `simplify` with brute force for its sub-solves, and returns what it handed on. */
async function simplified(formula) {
  let output;
  const recording = definePlugin({
    ...simplify,
    create: (...setup) => ({
      *simplify(context) {
        output = yield* simplify.create(...setup).simplify(context);
        return output;
      },
    }),
  });
  const result = await runPipeline(formula, 'simplify(solver=probe-exact) | probe-exact', {
    plugins: [recording, ...probes],
  });
  return { output, result, metrics: result.stages[0]?.metrics };
}

/** Soft units on most variables, and clauses in which they mostly have the sign that costs. */
function labelledFormula(random) {
  const variables = Array.from({ length: 9 }, (_, i) => i + 1);
  const clause = () =>
    Array.from({ length: 2 + random.below(3) }, () => {
      return (1 + random.below(variables.length)) * (random.below(3) === 0 ? -1 : 1);
    });
  const units = [...variables, -1, 2].filter(() => random.below(4) > 0);
  const softs = [
    ...units.map((label) => [-label]),
    ...Array.from({ length: random.below(3) }, clause),
  ];
  return formulaOf({
    hard: Array.from({ length: 3 + random.below(14) }, clause),
    soft: softs.map((literals) => [2 + random.below(3), literals]),
  });
}

test('the optimum is kept, and solutions map back and forth at no greater cost', async () => {
  const used = {};
  for (let seed = 0; seed < 7000; seed++) {
    const random = createRandom(seed);
    const traits = { variables: 10, hard: random.below(22), soft: random.below(12) };
    const formula =
      seed >= 4000 ? labelledFormula(random) : randomFormula(seed, seed % 4 === 0 ? {} : traits);
    const { output, result, metrics } = await simplified(formula);
    const optimum = bruteForce(formula);
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum?.cost);
    if (!output) continue;
    for (const [name, value] of Object.entries(metrics)) used[name] ||= value > 0;
    expect(bruteForce(output.formula)?.cost, `seed ${seed}`).toBe(optimum?.cost);
    for (let i = 0; i < 8; i++) {
      const values = new Uint8Array(output.formula.variableCount).map(() => random.below(2));
      const cost = costOf(output.formula, values);
      if (cost === undefined) continue;
      const lifted = costOf(formula, output.link.lift(values));
      // Only a label that is dropped on the way back can make it cheaper.
      if (metrics.blocked === undefined) expect(lifted, `seed ${seed}`).toBe(cost);
      else expect(lifted, `seed ${seed}`).toBeLessThanOrEqual(cost);
    }
    if (!optimum) continue;
    const lowered = output.link.lower(optimum.assignment);
    expect(costOf(output.formula, lowered), `seed ${seed}`).toBe(optimum.cost);
  }
  expect(used).toMatchObject({
    hardened: true,
    subsumed: true,
    strengthened: true,
    eliminated: true,
    solvedComponents: true,
    blocked: true,
    matchedLabels: true,
    subsumedLabels: true,
  });
});

test('heavy clauses become hard only when a solution satisfies them', async () => {
  const light = [1, 2, 3].map((variable) => [1, [-variable]]);
  const satisfiable = formulaOf({ soft: [...light, [100, [1, 2]], [100, [2, 3]]] });
  expect((await simplified(satisfiable)).metrics).toMatchObject({ levels: 2, hardened: 2 });
  const conflicting = formulaOf({ soft: [...light, [100, [1]], [100, [-1]]] });
  const { result, metrics } = await simplified(conflicting);
  expect([result.objective, metrics.hardened]).toEqual([100, undefined]);
});

test('a long cycle of implications collapses to one variable, with no recursion', async () => {
  const length = 100_000;
  const hard = Array.from({ length }, (_, i) => [-(i + 1), ((i + 1) % length) + 1]);
  const soft = [1, -7, 9, -length, -3].map((literal) => [1, [literal]]);
  const { result } = await simplified(formulaOf({ hard, soft }));
  expect(result).toMatchObject({ status: 'optimal', objective: 2 });
});
