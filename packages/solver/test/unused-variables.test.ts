import { clauseAt, costOf, exactWeight, FormulaBuilder, formulaOf, problemOf } from '@pincer/core';
import { bruteForce, randomModel } from '@pincer/testkit';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { Compaction } from '../dist/compact/compaction.js';
import { renumber } from '../dist/compact/renumber.js';
import { observe, solve } from '../dist/index.js';

const KINDS = ['all-different', 'no-overlap', 'cumulative', 'circuit'];

/** The optimum is 2: variable 1 false, and 2 and `last` true. */
const reaching = (last) =>
  formulaOf({
    hard: [[1, last]],
    soft: [
      [3, [-1]],
      [2, [-last]],
      [1, [2]],
    ],
  });

/** The same model, moved up by `shift` variables. */
function shifted(model, shift) {
  const count = model.variableCount + shift;
  const ranges = new Float64Array(count).fill(1);
  ranges.set(model.structure?.ranges ?? [], shift);
  const order = Int32Array.from({ length: count }, (_, i) => (i + model.variableCount) % count);
  const moved = renumber({ ...model, variableCount: count }, order);
  const builder = new FormulaBuilder(count).addConstant(model.constant);
  builder.addStructure(moved.structure && { ...moved.structure, ranges });
  if (model.contradictory) builder.addHard([]);
  for (let clause = 0; clause < model.clauseCount; clause++) {
    if (clause < model.hardCount) builder.addHard(clauseAt(moved, clause));
    else builder.addSoft(clauseAt(moved, clause), exactWeight(model, clause));
  }
  return builder.build();
}

test.each([undefined, 'core-guided', 'lp | sample | one-flip', 'weighting(work=1e4)'])(
  'unused variables add no work to %s, and each still gets its digit',
  async (pipeline) => {
    const [few, many] = [reaching(3), reaching(2_000_000)];
    const small = await solve(few, { pipeline, workLimit: 1e6 });
    const events = await lastValueFrom(observe(many, { pipeline, workLimit: 1e6 }).pipe(toArray()));
    const { result } = events.at(-1);
    expect([result.objective, result.work]).toEqual([2, small.work]);
    expect(costOf(many, result.assignment)).toBe(2n);
    for (const { solution } of [result, ...events.filter(({ type }) => type === 'solution')]) {
      expect(solution.assignment.length).toBe(2_000_000);
      expect(costOf(many, solution.assignment)).toBe(solution.cost);
    }
  },
);

test('models with integers, rows and globals keep their optimum among unused variables', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const model = randomModel(seed, { kinds: [KINDS[seed % 4]] });
    const sparse = shifted(model, 20_000);
    const { problem } = Compaction.of(problemOf(sparse));
    const optimum = bruteForce(problem.formula);
    expect(problem.formula.variableCount).toBeLessThanOrEqual(model.variableCount);
    expect(optimum?.cost).toBe(bruteForce(model)?.cost);
    if (optimum) expect(costOf(sparse, problem.decode(optimum.assignment))).toBe(optimum.cost);
  }
});

test('a relaxed value has an entry for every variable', async () => {
  const formula = formulaOf({ soft: [[1, [-20_000]]] });
  const { probabilities } = (await solve(formula, { pipeline: 'lp' })).relaxed;
  expect([probabilities.length, probabilities[0]]).toEqual([20_000, 0.5]);
  expect(probabilities[19_999]).toBeCloseTo(0);
  const { rank, vectors } = (await solve(formula, { pipeline: 'sdp' })).relaxed;
  const alignment = (variable) =>
    vectors.slice(-rank).reduce((sum, value, i) => sum + value * vectors[variable * rank + i], 0);
  expect(vectors.length).toBe(20_001 * rank);
  expect(alignment(0)).toBeCloseTo(1);
  expect(alignment(19_999)).toBeCloseTo(-1, 1);
});

test('unused variables keep the values of a start', async () => {
  const start = new Uint8Array(20_000).fill(1);
  const { objective, assignment } = await solve(reaching(20_000), { start });
  expect([objective, assignment[0], assignment[77]]).toEqual([2, 0, 1]);
});

test("a user's own plugin sees the variables under their own numbers", async () => {
  const formula = reaching(20_000);
  let seen;
  function* search(context) {
    seen = context.formula;
    yield 1;
  }
  const mine = { name: 'mine', contract: 'search', summary: 'Looks.', create: () => ({ search }) };
  await solve(formula, { pipeline: 'mine', plugins: [mine] });
  expect(seen).toBe(formula);
});
