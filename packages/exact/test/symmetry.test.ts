import { costOf, createRandom, definePlugin, formulaOf, runPipeline, shuffle } from '@pincer/core';
import { bruteForce, conformance } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { plugins } from '../src/index.js';
import { breakSymmetry } from '../src/symmetry/plugin.js';

for (const { name, run } of conformance(breakSymmetry, { plugins })) test(name, run);

/** Runs `break-symmetry` and then `core-guided`, and returns what the first handed on. */
async function broken(formula, options) {
  let output;
  const recording = definePlugin({
    ...breakSymmetry,
    create: (...setup) => ({
      *simplify(context) {
        output = yield* breakSymmetry.create(...setup).simplify(context);
        return output;
      },
    }),
  });
  const result = await runPipeline(formula, 'break-symmetry | core-guided', {
    plugins: plugins.map((plugin) => (plugin === breakSymmetry ? recording : plugin)),
    ...options,
  });
  return { output, result };
}

/** Random clauses with all their images under two random maps, and sometimes one with none. */
function symmetricFormula(random) {
  const count = 4 + random.below(6);
  const drawMap = () => {
    const images = Array.from({ length: count + 1 }, (_, variable) => variable);
    const moved = shuffle(images.slice(1), random).slice(0, 2 + random.below(count - 1));
    const targets = shuffle(moved.slice(), random);
    for (const [k, variable] of moved.entries()) {
      images[variable] = random.below(5) === 0 ? -targets[k] : targets[k];
    }
    return (literal) => Math.sign(literal) * images[Math.abs(literal)];
  };
  const draw = (length) =>
    Array.from({ length }, () => (1 + random.below(count)) * (random.below(3) === 0 ? -1 : 1));
  const maps = [drawMap(), drawMap()];
  const hard = new Map();
  const add = (clause) => hard.set(String(clause.toSorted()), clause);
  for (let i = 1 + random.below(4); i > 0; i--) add(draw(2 + random.below(3)));
  for (const clause of hard.values()) for (const map of maps) add(clause.map(map));
  const extras = Array.from({ length: random.below(2) }, () => draw(1 + random.below(3)));
  const twins = [...hard.values()].slice(0, random.below(2) * hard.size);
  const soft = Array.from({ length: random.below(4) }, () => [
    1 + random.below(3),
    draw(1 + random.below(2)),
  ]);
  return formulaOf({ variableCount: count, hard: [...hard.values(), ...twins, ...extras], soft });
}

test('the optimum is kept, and every solution has an image of the same cost', async () => {
  let symmetric = 0;
  for (let seed = 0; seed < 2500; seed++) {
    const random = createRandom(seed);
    const formula = symmetricFormula(random);
    const { output, result } = await broken(formula);
    const optimum = bruteForce(formula);
    expect(result.status, `seed ${seed}`).toBe(optimum ? 'optimal' : 'infeasible');
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum?.cost);
    if (!output) continue;
    symmetric++;
    for (let i = 0; i < 30; i++) {
      const values = new Uint8Array(formula.variableCount).map(() => random.below(2));
      const cost = costOf(formula, values);
      const image = output.link.lower(values);
      expect(costOf(output.formula, image), `seed ${seed}`).toBe(cost);
      expect(costOf(formula, output.link.lift(image)), `seed ${seed}`).toBe(cost);
    }
  }
  expect(symmetric).toBeGreaterThan(800);
});

test('cycles of two lengths look alike to refinement, but are not swapped', async () => {
  const cycle = (first, length) =>
    Array.from({ length }, (_, i) => [first + i, first + ((i + 1) % length)]);
  const formula = formulaOf({ hard: [...cycle(1, 3), ...cycle(4, 6), ...cycle(10, 3)] });
  const { output } = await broken(formula);
  for (let bits = 0; bits < 2 ** 12; bits++) {
    const values = new Uint8Array(12).map((_, variable) => (bits >> variable) & 1);
    expect(costOf(output.formula, output.link.lower(values))).toBe(costOf(formula, values));
  }
});

test('17 pigeons in 16 holes are refuted, far beyond clause learning alone', async () => {
  const range = (length) => Array.from({ length }, (_, i) => i);
  const sits = (pigeon, hole) => 1 + 16 * pigeon + hole;
  const hard = range(17).flatMap((pigeon) => [
    range(16).map((hole) => sits(pigeon, hole)),
    ...range(pigeon).flatMap((other) =>
      range(16).map((hole) => [-sits(pigeon, hole), -sits(other, hole)]),
    ),
  ]);
  const { result } = await broken(formulaOf({ hard }), { workLimit: 2e7 });
  expect(result.status).toBe('infeasible');
  expect(result.stages[0].metrics.symmetries).toBe(16 + 15);
});
