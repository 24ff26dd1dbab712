import {
  costOf,
  createRandom,
  definePlugin,
  FormulaBuilder,
  formulaOf,
  literalOf,
  runPipeline,
  SLICE,
  shuffle,
} from '@pincer/core';
import {
  descent,
  oneFlip,
  plugins,
  probsat,
  randomSearch,
  vertexCover,
  weighting,
} from '@pincer/local-search';
import { generate } from '@pincer/problems';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';

async function run(source, pipeline, options) {
  const result = await runPipeline(source, pipeline, { plugins, ...options });
  expect(result.stages.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
  return result;
}

/** Proves a known optimum, so that a run ends as soon as a search reaches it. */
function oracle(cost) {
  return definePlugin({
    name: 'oracle',
    contract: 'search',
    summary: 'Knows the optimum.',
    create: () => ({
      *search(context) {
        if (cost !== undefined) context.prove(cost);
        yield 1;
        return undefined;
      },
    }),
  });
}

for (const plugin of [weighting, oneFlip, descent, randomSearch, probsat, vertexCover]) {
  for (const { name, run } of conformance(plugin, { formulas: 40 })) test(name, run);
}
for (const check of conformance(descent, { options: { restart: 'complement' }, formulas: 20 })) {
  test(check.name, check.run);
}

test.each([
  ['weighting', 2000, {}],
  ['random-search', 1000, {}],
  // It rounds huge weights, so it may stop beside the optimum there.
  ['descent', 1000, { weights: 'mixed' }],
  ['probsat', 1000, { hard: 20, soft: 0, variables: 8 }],
])('%s reaches the optimum of small formulas', async (name, count, traits) => {
  for (let seed = 0; seed < count; seed++) {
    const formula = randomFormula(seed, traits);
    const optimum = bruteForce(formula)?.cost;
    const result = await run(formula, `oracle | ${name}`, {
      plugins: [...plugins, oracle(optimum)],
      workLimit: optimum === undefined ? 1000 : 300 * SLICE,
      seed,
    });
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum);
  }
});

test('vertex-cover finds the lightest cover of small graphs, and their heaviest clique', async () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = createRandom(seed);
    const count = 2 + random.below(11);
    const sign = seed % 2 === 0 ? 1 : -1;
    const draw = () => sign * (1 + random.below(count));
    const formula = formulaOf({
      hard: Array.from({ length: random.below(3 * count) }, () => [draw(), draw()]),
      soft: Array.from({ length: count }, (_, v) => [
        1 + random.below(seed % 3 === 0 ? 1 : 9),
        [-sign * (v + 1)],
      ]),
    });
    const optimum = bruteForce(formula)?.cost;
    const result = await run(formula, 'oracle | vertex-cover', {
      plugins: [...plugins, oracle(optimum)],
      workLimit: 100 * SLICE,
      seed,
    });
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum);
  }
});

test('vertex-cover finds a hidden choice from every clique, however the vertices are numbered', async () => {
  const [cliques, size] = [32, 16];
  let walks = 0;
  for (let seed = 0; seed < 3; seed++) {
    const random = createRandom(seed);
    const vertices = Array.from({ length: cliques * size }, (_, v) => (v + 1) * (v % 2 ? 1 : -1));
    shuffle(vertices, random);
    const hard = [];
    const join = (one, other, odds) => {
      for (let i = 0; i < size * size; i++) {
        const ends = [one * size + (i % size), other * size + Math.floor(i / size)];
        const isHidden = i === 0 && one !== other;
        if (ends[0] < ends[1] && !isHidden && random.float() < odds)
          hard.push(ends.map((v) => vertices[v]));
      }
    };
    for (let one = 0; one < cliques; one++) {
      join(one, one, 1);
      for (let other = one + 1; other < cliques; other++)
        if (random.below(2)) join(one, other, 0.3);
    }
    const formula = formulaOf({ hard, soft: vertices.map((vertex) => [3, [-vertex]]) });
    const optimum = BigInt(3 * cliques * (size - 1));
    const result = await run(formula, 'oracle | vertex-cover', {
      plugins: [...plugins, oracle(optimum)],
      workLimit: 3000 * SLICE,
      seed,
    });
    expect(result.solution?.cost, `seed ${seed}`).toBe(optimum);
    if (result.stages[1].metrics.transversalSteps > 0) walks++;
  }
  expect(walks).toBeGreaterThan(0);
});

describe('one-flip', () => {
  test('ends where no flip improves, and never above its start', async () => {
    for (let seed = 0; seed < 2000; seed++) {
      const formula = randomFormula(seed, { hard: seed % 4, variables: 10 });
      const random = createRandom(seed);
      const start = Uint8Array.from({ length: 10 }, () => random.below(2));
      const startCost = costOf(formula, start);
      if (startCost === undefined) continue;
      const { solution } = await run(formula, 'one-flip', { start });
      expect(solution.cost <= startCost).toBe(true);
      for (let variable = 0; variable < 10; variable++) {
        const neighbour = solution.assignment.with(variable, 1 - solution.assignment[variable]);
        const cost = costOf(formula, neighbour) ?? solution.cost;
        expect(cost >= solution.cost, `seed ${seed}`).toBe(true);
      }
    }
  });

  test('mends a hard clause at any soft cost', async () => {
    const formula = formulaOf({ hard: [[1]], soft: [[2n ** 63n, [-1]]] });
    const result = await run(formula, 'one-flip', { start: Uint8Array.of(0) });
    expect(result.solution?.cost).toBe(2n ** 63n);
  });

  test('follows a chain against the order of its variables in linear work', async () => {
    const length = 20_000;
    const builder = new FormulaBuilder().addSoft([literalOf(length)], length + 1);
    for (let i = 1; i <= length; i++) builder.addSoft([literalOf(i, true), literalOf(i - 1)], i);
    const result = await run(builder.build(), 'one-flip', { start: new Uint8Array(length + 1) });
    expect(result.objective).toBe(0);
    expect(result.work).toBeLessThan(50 * length);
  });
});

describe('weighting', () => {
  /** Groups that are cliques, with random edges between them that spare one vertex of each. */
  function hiddenIndependentSet(groups, size, edgeWeight) {
    const random = createRandom(1);
    const builder = new FormulaBuilder();
    const join = (u, v) => {
      const clause = [literalOf(u, true), literalOf(v, true)];
      if (edgeWeight === undefined) builder.addHard(clause);
      else builder.addSoft(clause, edgeWeight);
    };
    const hidden = Array.from({ length: groups }, (_, group) => group * size + random.below(size));
    for (let u = 0; u < groups * size; u++) {
      builder.addSoft([literalOf(u)], 1);
      for (let v = 0; v < u; v++) {
        const isSpared = hidden.includes(u) && hidden.includes(v);
        const isInGroup = Math.floor(u / size) === Math.floor(v / size);
        if (isInGroup || (!isSpared && random.float() < 0.15)) join(u, v);
      }
    }
    return builder.build();
  }

  test.each([undefined, 1000, 2n ** 60n])(
    'finds a hidden independent set whose edges weigh %s',
    async (edgeWeight) => {
      const result = await run(hiddenIndependentSet(25, 12, edgeWeight), 'oracle | weighting', {
        plugins: [...plugins, oracle(275n)],
        workLimit: 1e8,
      });
      expect(result.objective).toBe(275);
    },
  );

  test('moves to a better solution of another stage', async () => {
    const { problem } = generate('ksat', { variables: 3000, clauses: 12_000 });
    const model = (await run(problem, 'probsat', { workLimit: 5e8 })).assignment;
    const neighbour = (variable) => model.with(variable, 1 - model[variable]);
    const near = neighbour(model.findIndex((_, v) => costOf(problem.formula, neighbour(v)) === 1n));
    const hint = definePlugin({
      name: 'hint',
      contract: 'search',
      summary: 'Offers a neighbour of the solution, late.',
      create: () => ({
        *search() {
          for (let i = 0; i < 5; i++) yield SLICE;
          return near;
        },
      }),
    });
    const options = { plugins: [...plugins, hint], workLimit: 2e6 };
    expect((await run(problem, 'weighting', options)).objective).toBeGreaterThan(5);
    const helped = await run(problem, 'weighting & hint', options);
    expect([helped.objective, helped.foundBy]).toEqual([0, 'weighting']);
  });

  test.each([1, -1])('answers before any set-up when one value, %i, suits all', async (sign) => {
    const formula = formulaOf({ hard: [[sign, 2 * sign]], soft: [[1, [-sign]]] });
    const { objective, stages } = await run(formula, 'weighting', { workLimit: 1 });
    expect([objective, stages[0].metrics]).toEqual([1, {}]);
  });

  test('answers before any set-up when no clause is hard', async () => {
    const { problem } = generate('ksat', { variables: 20_000, clauses: 100_000 });
    expect((await run(problem, 'weighting', { workLimit: 1 })).status).toBe('feasible');
  });
});

describe('descent', () => {
  test('counts its start and each move as steps', async () => {
    const formula = formulaOf({ hard: [[1], [2], [3]] });
    const result = await run(formula, 'descent', { start: Uint8Array.of(0, 1, 0) });
    expect(result.stages[0].metrics).toEqual({ steps: 3, starts: 1, flips: 2 });
  });

  test('is deceived, unless it restarts from the complement', async () => {
    const { problem } = generate('deceptive', { variables: 200, clauses: 8000 });
    const plain = await run(problem, 'descent', { workLimit: 2e6 });
    const mirrored = await run(problem, 'descent(restart=complement)', { workLimit: 2e6 });
    expect(plain.objective).toBeGreaterThan(0);
    expect([mirrored.objective, mirrored.stages[0].metrics.starts]).toEqual([0, 2]);
  });
});

describe('probsat', () => {
  test.each([
    [3, 2000, 8200],
    [5, 300, 5400],
  ])('solves uniform random %i-SAT', async (k, variables, clauses) => {
    const { problem } = generate('ksat', { k, variables, clauses, hard: clauses });
    expect((await run(problem, 'probsat', { workLimit: 5e8 })).status).toBe('optimal');
  });

  test('stops once the hard clauses hold, whatever the soft ones say', async () => {
    const { problem } = generate('ksat', { variables: 100, clauses: 2000, hard: 350 });
    const { solution, stoppedBy } = await run(problem, 'probsat', { workLimit: 1e8 });
    expect(stoppedBy).toBe('finished');
    expect(solution.cost).toBeGreaterThan(0n);
  });
});
