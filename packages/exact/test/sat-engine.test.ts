import { definePlugin, formulaOf, negate, runPipeline } from '@pincer/core';
import { cdcl } from '@pincer/sat';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { coreGuided } from '../src/index.js';

function extend(clauses: number[][], trail: Set<number>): Set<number> | undefined {
  let shortest: number[] | undefined;
  for (const clause of clauses) {
    if (clause.some((literal) => trail.has(literal))) continue;
    const open = clause.filter((literal) => !trail.has(negate(literal)));
    if (open.length < (shortest?.length ?? Infinity)) shortest = open;
  }
  if (!shortest) return trail;
  for (const literal of shortest) {
    const model = extend(clauses, new Set([...trail, literal]));
    if (model) return model;
  }
  return undefined;
}

/** Only what the contract demands. Its cores are backwards, and name each literal twice. */
function plainEngine(coreOf = (failed: number[]) => [...failed, ...failed].reverse()) {
  const counts = { opened: 0, disposed: 0 };
  const plugin = definePlugin({
    name: 'plain',
    contract: 'sat-engine',
    summary: 'Backtracks.',
    create: () => ({
      *open() {
        counts.opened++;
        const clauses: number[][] = [];
        let model: Set<number> | undefined;
        return {
          core: [] as number[],
          addClause: (literals) => void clauses.push([...literals]),
          *solve(assumptions) {
            model = extend([...clauses, ...assumptions.map((literal) => [literal])], new Set());
            Object.assign(this, { core: coreOf([...assumptions]) });
            yield clauses.length;
            return model ? 'satisfiable' : 'unsatisfiable';
          },
          isTrue: (literal) => model?.has(literal & ~1) === (literal % 2 === 0),
          dispose: () => void counts.disposed++,
        };
      },
    }),
  });
  return { plugin, counts };
}

for (const plugin of [cdcl, plainEngine().plugin]) {
  for (const { name, run } of conformance(plugin, { formulas: 60 })) test(name, run);
}

test('the suite catches a core that is too small', async () => {
  const [check] = conformance(plainEngine((failed) => failed.slice(1)).plugin);
  await expect(check.run()).rejects.toThrow(/the core .* has a model/);
});

test('core-guided proves optima on an engine with nothing optional, and disposes of it', async () => {
  const { plugin, counts } = plainEngine();
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula)?.cost;
    const { status, solution } = await runPipeline(formula, 'core-guided(engine=plain)', {
      plugins: [coreGuided, plugin],
    });
    const expected = optimum === undefined ? 'infeasible' : 'optimal';
    expect([seed, status, solution?.cost]).toEqual([seed, expected, optimum]);
  }
  expect(counts.opened).toBeGreaterThan(100);
  expect(counts.disposed).toBe(counts.opened);
});

test('a core with a literal that was not assumed stops the run, and names the engine', async () => {
  const formula = formulaOf({
    hard: [
      [-1, -2, -3],
      [1, 2],
    ],
    soft: [1, 2, 3].map((literal) => [1, [literal]]),
  });
  const plugins = [coreGuided, plainEngine((failed) => failed.map(negate)).plugin];
  await expect(runPipeline(formula, 'core-guided(engine=plain)', { plugins })).rejects.toThrow(
    /The SAT engine plain put \d+ in a core/,
  );
});
