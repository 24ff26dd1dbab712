import { runPipeline } from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { coreGuided, modelImproving } from '../src/sat-based/index.js';

const plugins = [coreGuided, modelImproving];

describe.each(plugins)('$name', (plugin) => {
  for (const { name, run } of conformance(plugin, { exact: true })) test(name, run);
});

test.each([
  ['core-guided', 2000],
  ['core-guided(groups=false, minimize=false)', 500],
  ['core-guided(stratify=false, harden=false, exhaust=false)', 500],
  ['model-improving', 2000],
  ['core-guided & model-improving', 300],
])('%s proves the optimum of %i seeded formulas', { timeout: 120_000 }, async (pipeline, count) => {
  for (let seed = 0; seed < count; seed++) {
    const formula = randomFormula(seed);
    const optimum = bruteForce(formula)?.cost;
    const { status, solution } = await runPipeline(formula, pipeline, { plugins, seed });
    const expected = optimum === undefined ? 'infeasible' : 'optimal';
    expect([seed, status, solution?.cost]).toEqual([seed, expected, optimum]);
  }
});
