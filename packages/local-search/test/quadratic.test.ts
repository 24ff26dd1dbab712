import {
  completeTask,
  costOf,
  createRandom,
  FormulaBuilder,
  formulaOf,
  literalOf,
  quadraticFormOf,
  runPipeline,
} from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { annealing, tabu } from '../dist/index.js';
import { contract } from '../dist/quadratic/clusters.js';
import { randomSigns } from '../dist/quadratic/configurations.js';
import { coolingOf } from '../dist/quadratic/cooling.js';
import { Spins } from '../dist/quadratic/spins.js';
import { Tournament } from '../dist/quadratic/tournament.js';

const plugins = [annealing, tabu];

const quadratic = (seed, weights = 'small') =>
  randomFormula(seed, { variables: 12, hard: 0, soft: 10 + (seed % 70), longest: 2, weights });

const trueCost = (formula, signs) =>
  Number(
    costOf(
      formula,
      Uint8Array.from(signs, (sign) => Number(sign > 0)),
    ),
  );

/** Each edge asks for two variables to stand as in a hidden assignment, which so costs nothing. */
function planted(count, edges) {
  const random = createRandom(count);
  const hidden = Array.from({ length: count }, () => random.bits() < 0);
  const builder = new FormulaBuilder(count);
  for (const [u, v, weight] of edges) {
    builder.addSoft([literalOf(u, hidden[u]), literalOf(v, !hidden[v])], weight);
    builder.addSoft([literalOf(u, !hidden[u]), literalOf(v, hidden[v])], weight);
  }
  return builder.build();
}

function torus(side) {
  const edges = Array.from({ length: side * side }, (_, i) => [
    [i, (i + side) % (side * side), 1],
    [i, i - (i % side) + ((i + 1) % side), 1],
  ]);
  return planted(side * side, edges.flat());
}

describe.each(plugins)('$name', (plugin) => {
  for (const { name, run } of conformance(plugin, { formulas: 20 })) test(name, run);

  test('finds the optimum of small formulas, whatever the scale of the weights', async () => {
    const check = async (seed, weights) => {
      const formula = quadratic(seed, weights);
      const { solution } = await runPipeline(formula, plugin.name, { plugins, workLimit: 5e4 });
      expect(solution.cost).toBe(bruteForce(formula).cost);
    };
    const kinds = fc.constantFrom('unit', 'small', 'mixed');
    await fc.assert(fc.asyncProperty(fc.nat(), kinds, check), { seed: 2, numRuns: 40 });
  });

  test('orders a small torus', async () => {
    const { status } = await runPipeline(torus(10), plugin.name, { plugins, workLimit: 2e7 });
    expect(status).toBe('optimal');
  });

  test('declines hard clauses', async () => {
    const formula = formulaOf({ hard: [[1, 2]], soft: [[1, [-1]]] });
    const { stages } = await runPipeline(formula, plugin.name, { plugins, workLimit: 1e5 });
    expect(stages[0].outcome).toBe('declined');
  });
});

test('annealing orders a large torus, and a chain with power-law couplings', async () => {
  const pairs = Array.from({ length: 200 * 200 }, (_, i) => [i % 200, Math.floor(i / 200)]);
  const tails = pairs
    .filter(([u, v]) => u < v)
    .map(([u, v]) => [u, v, Math.ceil(1e6 / (v - u) ** 3)]);
  const chain = planted(200, tails);
  const { form, whole } = await completeTask(coolingOf(quadraticFormOf(chain)));
  expect(form.neighbours.length).toBeLessThan(whole.neighbours.length / 10);
  for (const formula of [torus(50), chain]) {
    const { status } = await runPipeline(formula, 'annealing', { plugins, workLimit: 5e7 });
    expect(status).toBe('optimal');
  }
});

test('the running cost stays exact over flips', async () => {
  const random = createRandom(1);
  for (let seed = 0; seed < 30; seed++) {
    const formula = quadratic(seed, 'mixed');
    const spins = new Spins(quadraticFormOf(formula));
    await completeTask(spins.load(randomSigns(12, random)));
    for (let i = 0; i < 30; i++) {
      const variable = random.below(12);
      if (spins.deltas[variable] < Infinity) spins.flip(variable);
      expect(spins.cost).toBe(trueCost(formula, spins.signs));
    }
  }
});

test('a contraction keeps every cost, and every member of the population', async () => {
  const random = createRandom(2);
  for (let seed = 0; seed < 30; seed++) {
    const formula = quadratic(seed);
    const population = [0, 1].map(() => ({ signs: randomSigns(12, random), cost: 0 }));
    const cooling = await completeTask(coolingOf(quadraticFormOf(formula)));
    const { form, clusterOf } = await completeTask(contract(cooling, population));
    const lift = (signs) => population[0].signs.map((sign, i) => sign * signs[clusterOf[i]]);
    const spins = new Spins(form);
    await completeTask(spins.load(randomSigns(form.fields.length, random)));
    expect(spins.cost).toBe(trueCost(formula, lift(spins.signs)));
    const flips = [];
    for (const [i, cluster] of clusterOf.entries()) {
      flips[cluster] = population[0].signs[i] * population[1].signs[i];
    }
    expect(lift(flips)).toEqual(population[1].signs);
  }
});

test.each([1, 2, 7, 16])('a tournament of %i always knows a least key', (count) => {
  const random = createRandom(count);
  const keys = new Array(count).fill(Infinity);
  const tournament = new Tournament(count);
  for (let i = 0; i < 300; i++) {
    const index = random.below(count);
    keys[index] = random.below(4) === 0 ? Infinity : random.below(6);
    tournament.set(index, keys[index]);
    expect(keys[tournament.winner()] ?? Infinity).toBe(Math.min(...keys));
  }
});
