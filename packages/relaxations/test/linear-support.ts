import { clauseAt, isNegated, runPipeline, variableOf } from '@pincer/core';
import { lpHighs } from '@pincer/lp-highs';
import { expect } from 'vitest';
import { plugins as relaxations } from '../dist/index.js';

/** Runs a pipeline that ends in probabilities. */
export async function relax(formula, pipeline, engines = [lpHighs]) {
  const plugins = [...relaxations, ...engines];
  const result = await runPipeline(formula, pipeline, { plugins });
  for (const { message } of result.stages) expect(message).toBeUndefined();
  return { ...result, ...result.stages.at(-1)?.metrics, p: result.relaxed?.probabilities };
}

/** Each soft clause's weight, and the chance that each of its literals is true. */
export function chancesOf(formula, probabilities) {
  return Array.from({ length: formula.clauseCount - formula.hardCount }, (_, i) => ({
    weight: formula.weights[formula.hardCount + i],
    chances: Array.from(clauseAt(formula, formula.hardCount + i), (literal) => {
      const chance = probabilities[variableOf(literal)];
      return isNegated(literal) ? 1 - chance : chance;
    }),
  }));
}

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export const satisfiedChance = (chances) => 1 - chances.reduce((all, p) => all * (1 - p), 1);

export const expectedWeight = (formula, probabilities) =>
  sum(chancesOf(formula, probabilities).map((c) => c.weight * satisfiedChance(c.chances)));
