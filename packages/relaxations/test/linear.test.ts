import { completeTask, createRandom, createServices, formulaOf, runPipeline } from '@pincer/core';
import { lpHighs } from '@pincer/lp-highs';
import { lpJs } from '@pincer/lp-js';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { lp, plugins } from '../dist/index.js';
import { DualBound } from '../src/linear/dual-bound.js';
import { chancesOf, expectedWeight, relax, satisfiedChance, sum } from './linear-support.js';

for (const plugin of plugins.filter(({ gives }) => gives === 'probabilities')) {
  const options = { plugins: [lpHighs], formulas: 25 };
  for (const { name, run } of conformance(plugin, options)) test(name, run);
}
for (const { name, run } of conformance(lp, { options: { method: 'first-order' } })) {
  test(name, run);
}

/** Formulas without hard clauses, for which the guarantees hold. */
const softFormulas = (count) =>
  Array.from({ length: count }, (_, seed) =>
    randomFormula(seed, { hard: 0, soft: 30, longest: 2 + (seed % 5), weights: 'small' }),
  );
const bestWeight = (formula) =>
  Number(formula.softWeight + formula.constant - bruteForce(formula).cost);

/** The least chance that a clause of k literals and LP value z is satisfied. */
const GUARANTEES = {
  johnson: (k) => 1 - 2 ** -k,
  lp: (k, z) => (1 - (1 - 1 / k) ** k) * z,
  f1: (_, z) => 0.75 * z,
  f2: (_, z) => 0.75 * z,
  'f2(alpha=0.1102)': (_, z) => 0.75 * z,
  f3: (_, z) => 0.75 * z,
  'asano-williamson': (k, z) => (k === 1 ? 0.75 : 1 - 0.75 ** (k - 2) / 4) * z,
  'asano-williamson(a=0.5)': (k, z) => (k === 1 ? 0.5 : 1 - 0.5 ** (k - 2) / 4) * z,
  'asano-williamson(a=0.82)': (k, z) => (k === 1 ? 0.82 : 1 - 0.82 ** (k - 2) / 4) * z,
};

test.each(Object.keys(GUARANTEES))('%s meets its guarantee on every clause', async (pipeline) => {
  for (const formula of softFormulas(40)) {
    const values = await relax(formula, 'lp');
    const { p, expected } = await relax(formula, pipeline);
    if (!p) continue;
    const zs = chancesOf(formula, values.p).map(({ chances }) => Math.min(1, sum(chances)));
    chancesOf(formula, p).forEach(({ chances }, clause) => {
      const least = GUARANTEES[pipeline](chances.length, zs[clause]);
      expect(satisfiedChance(chances)).toBeGreaterThanOrEqual(least - 1e-9);
    });
    const lpWeight = sum(zs.map((z, clause) => z * formula.weights[clause]));
    expect(lpWeight).toBeGreaterThanOrEqual(bestWeight(formula) - 1e-6);
    expect(expected).toBeCloseTo(expectedWeight(formula, p), 9);
  }
});

test('the better of johnson and lp gives ¾', async () => {
  for (const formula of softFormulas(100)) {
    const [johnson, lp] = [await relax(formula, 'johnson'), await relax(formula, 'lp')];
    if (!lp.p) continue;
    expect(Math.max(johnson.expected, lp.expected)).toBeGreaterThanOrEqual(
      0.75 * bestWeight(formula),
    );
  }
});

test('an f-function reshapes what it is handed', async () => {
  const formula = formulaOf({ soft: [[3, [1]]] });
  expect([...(await relax(formula, 'johnson | f3')).p]).toEqual([0.5]);
  expect(await relax(formula, 'lp | f3')).toMatchObject({
    expected: 2.25,
    expectedObjective: 0.75,
  });
});

test('both engines and the first-order method prove the cost of the LP', async () => {
  for (let seed = 0; seed < 120; seed++) {
    const formula = randomFormula(seed, { weights: 'small', longest: 2 + (seed % 2) });
    const highs = await relax(formula, 'lp(method=exact)');
    const js = await relax(formula, 'lp(method=exact)', [lpJs]);
    const firstOrder = await relax(formula, 'lp(tolerance=1e-7)', []);
    expect([js.status, firstOrder.status]).toEqual([highs.status, highs.status]);
    if (!highs.p) continue;
    expect([highs.iterations, js.iterations]).toEqual([undefined, undefined]);
    const shortfalls = chancesOf(formula, highs.p).map(
      (c) => c.weight * Math.max(0, 1 - sum(c.chances)),
    );
    const cost = Number(formula.constant) + sum(shortfalls);
    for (const { bound } of [highs, js, firstOrder]) expect(bound).toBeCloseTo(cost, 3);
  }
});

test.each([0, 200])(
  'with %i hard clauses the first-order bound is within half a percent',
  async (hard) => {
    for (const weights of ['unit', 'small', 'mixed']) {
      const formula = randomFormula(2, { variables: 300, hard, soft: 2000, longest: 3, weights });
      const exact = await relax(formula, 'lp(method=exact)');
      const { bound } = await relax(formula, 'lp(method=first-order)');
      expect(exact.bound).toBeGreaterThan(0.02 * Number(formula.softWeight));
      expect(bound).toBeGreaterThan(0.995 * exact.bound);
      expect(bound).toBeLessThanOrEqual(exact.bound * (1 + 1e-9));
    }
  },
);

test('any multipliers at all give a valid bound', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula);
    if (!optimum) continue;
    const random = createRandom(seed);
    const proofs = [];
    const bound = new DualBound({ formula, note() {}, prove: (proof) => proofs.push(proof) });
    const odd = [Number.NaN, Infinity, -1, 1e17 / 3, 0, 0];
    const multipliers = bound.formula.weights.map(() => odd[random.below(20)] ?? random.float());
    await completeTask(bound.prove(multipliers));
    expect(proofs[0]).toBeLessThanOrEqual(optimum.cost);
  }
});

test('hard clauses that the LP cannot meet are refuted', async () => {
  const formula = formulaOf({ hard: [[1], [-1, 2], [-2, 3], [-3]], soft: [[10 ** 9, [1, 4]]] });
  expect((await relax(formula, 'lp')).status).toBe('infeasible');
});

test('a formula too large for lp-js is solved first-order, unless an engine is demanded', async () => {
  const formula = randomFormula(1, { variables: 100, hard: 0, soft: 900, weights: 'small' });
  expect((await relax(formula, 'lp', [lpJs])).iterations).toBeGreaterThan(0);
  const { stages } = await runPipeline(formula, 'lp(method=exact)', { plugins: [lp, lpJs] });
  expect(stages[0].message).toContain('@pincer/lp-highs');
});

test('lp at its own limit hands over probabilities and a bound', async () => {
  const formula = randomFormula(1, { variables: 300, hard: 0, soft: 2000, weights: 'small' });
  const { p, bound, iterations } = await relax(formula, 'lp(work=100000)');
  expect(p).toHaveLength(300);
  expect(bound).toBeGreaterThan(0);
  expect(iterations).toBeLessThan(20);
});

test('the two engines agree on random programs, infeasible and unbounded ones included', async () => {
  const engines = createServices([lpJs, lpHighs]).resolveAll('lp-engine');
  const statuses = new Set();
  for (let seed = 0; seed < 400; seed++) {
    const random = createRandom(seed);
    const [columnCount, rowCount] = [1 + random.below(7), random.below(7)];
    const draw = (length, next) => Float64Array.from({ length }, next);
    const numbers = (length) => draw(length, () => random.below(9) - 4);
    const sides = (length, sign) =>
      draw(length, () => sign * (random.below(2) === 0 ? Infinity : random.below(4)));
    const shifts = numbers(rowCount);
    const rows = {
      starts: Int32Array.from({ length: rowCount + 1 }, (_, row) => row * columnCount),
      columns: Int32Array.from({ length: rowCount * columnCount }, (_, i) => i % columnCount),
      values: numbers(rowCount * columnCount),
      lower: sides(rowCount, -1).map((side, row) => side + 2 * shifts[row]),
      upper: sides(rowCount, 1).map((side, row) => side + 2 * shifts[row]),
    };
    const [lower, upper] = [sides(columnCount, -1), sides(columnCount, 1)];
    const program = { costs: numbers(columnCount), lower, upper, rows };
    const models = await Promise.all(engines.map((engine) => completeTask(engine.open(program))));
    const [first, second] = models.map((model) => model.solve());
    for (const model of models) model.dispose();
    expect(first.status, `seed ${seed}`).toBe(second.status);
    expect(first.objective ?? 0).toBeCloseTo(second.objective ?? 0, 4);
    statuses.add(first.status);
  }
  expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});
