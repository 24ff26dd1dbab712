import {
  completeTaskNow,
  createRandom,
  FREE,
  formulaOf,
  isTrue,
  Meter,
  runPipeline,
  variableOf,
} from '@pincer/core';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { modelImproving } from '../src/index.js';
import { indexClauses } from '../src/sat-based/clause-index.js';
import { Decisions, everyLiteral, strongLiterals } from '../src/sat-based/decisions.js';
import { Obstacles } from '../src/sat-based/obstacles.js';
import { SOFT_BATCH } from '../src/sat-based/oracle.js';
import { takeTurns } from '../src/sat-based/take-turns.js';
import { packing } from './packing.js';

/** The variables that unit propagation leaves open, once `decided` have their values in `solution`. */
function openAfter({ variableCount, hardCount, starts, literals }, solution, decided) {
  const known = new Set(decided);
  for (let round = 0; round < variableCount; round++) {
    for (let clause = 0; clause < hardCount; clause++) {
      const left = literals
        .slice(starts[clause], starts[clause + 1])
        .filter((literal) => !known.has(variableOf(literal)) || isTrue(solution, literal));
      if (left.length === 1) known.add(variableOf(left[0]));
    }
  }
  return [...solution.keys()].filter((variable) => !known.has(variable));
}

test('taking back decisions frees exactly what the others do not imply, as the solution moves', () => {
  let freed = 0;
  for (let seed = 0; seed < 100; seed++) {
    const random = createRandom(seed);
    const formula = seed % 2 === 0 ? packing(seed, 10, 16) : randomFormula(seed);
    const isComplete = seed % 3 === 0;
    const candidates = isComplete
      ? everyLiteral(formula)
      : completeTaskNow(strongLiterals(formula));
    const decisions = new Decisions(
      completeTaskNow(indexClauses(formula)),
      candidates,
      new Meter(),
    );
    for (let move = 0; move < 20; move++) {
      const fixed = new Int8Array(formula.variableCount).fill(FREE);
      for (let i = 0; i < 3; i++) fixed[random.below(fixed.length)] = random.below(2);
      const solution = bruteForce(formula, fixed)?.assignment;
      if (!solution) continue;
      completeTaskNow(decisions.moveTo(solution));
      if (isComplete) expect(decisions.retract([])).toHaveLength(0);
      const retracted = decisions.list().filter(() => random.below(2) === 0);
      const kept = decisions.list().filter((variable) => !retracted.includes(variable));
      const open = [...decisions.retract(retracted)];
      expect(open).toEqual(openAfter(formula, solution, kept));
      freed += open.length;
    }
  }
  expect(freed).toBeGreaterThan(500);
});

test('the obstacles to a long clause are those of the two literals that have fewest', () => {
  // Variables 1 to 3, 4, 5 to 6 and 7 to 9 are true, and forbid 10, 11, 12 and 13.
  const forbidden = [10, 10, 10, 11, 12, 12, 13, 13, 13];
  const formula = formulaOf({
    hard: forbidden.map((other, i) => [-(i + 1), -other]),
    soft: [[1, [10, 11, 12, 13]]],
  });
  const solution = new Uint8Array(13).fill(1, 0, 9);
  const index = completeTaskNow(indexClauses(formula));
  const decisions = new Decisions(index, everyLiteral(formula), new Meter());
  completeTaskNow(decisions.moveTo(solution));
  for (let seed = 0; seed < 10; seed++) {
    const obstacles = new Obstacles(index, new Meter(), createRandom(seed));
    const find = (count) => obstacles.find(decisions, solution, [formula.hardCount], count);
    expect([find(1), find(9)]).toEqual([[3], [3, 4, 5]]);
  }
});

test('a tactic that gains gets most of the work, and the others still get some', () => {
  const context = { formula: packing(1, 10, 16), lowerBound: 0n };
  const incumbent = { best: { cost: 500n }, improvements: 0 };
  const turns = [0, 0];
  const tactics = [0, 1].map((gain) => ({
    name: `by${gain}`,
    *turn() {
      turns[gain]++;
      incumbent.best.cost -= BigInt(gain);
      incumbent.improvements += gain;
      yield 1000;
    },
  }));
  const metrics = {};
  expect(completeTaskNow(takeTurns(context, incumbent, tactics, Infinity, metrics))).toBe(true);
  expect(metrics).toEqual({ by0Gains: 0, by1Gains: 500 });
  expect(turns[0]).toBeGreaterThan(4);
  expect(turns[0]).toBeLessThan(12);
});

test('model-improving reaches soft clauses beyond the first batch', async () => {
  const filler = Array.from({ length: SOFT_BATCH + 10 }, (_, i) => [1, [-(i + 1)]]);
  const last = filler.length + 1;
  const formula = formulaOf({ soft: [...filler, [1, [last]], [1, [-(last + 1)]]] });
  const start = new Uint8Array(last + 1);
  start[last] = 1;
  const plugins = [modelImproving];
  const result = await runPipeline(formula, 'model-improving', { plugins, start, workLimit: 1e8 });
  expect([result.status, result.objective]).toEqual(['optimal', 0]);
});
