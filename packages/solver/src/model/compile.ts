import { type Formula, FormulaBuilder, type Task } from '@pincer/core';
import { Encoder } from './encoder.js';
import { leastValueOf, linearFormOf } from './evaluate.js';
import type { Condition } from './expressions.js';
import type { Level, Question } from './question.js';

const WEIGHT_BITS = 63;
/** What encoding a rule costs, roughly, in the units of a task. */
export const RULE_WORK = 500;

export interface Compiled {
  readonly formula: Formula;
  /** One literal for each hint. */
  readonly hints: number[];
}

/**
 * The formula for one level. An assignment's objective in it is never better than the level's true
 * value, and equals it when the extra variables are set well, so the two have the same optimum.
 */
export function* compile(
  question: Question,
  level: Level,
  extra: { readonly required: readonly Condition[]; readonly hints: readonly Condition[] },
): Task<Compiled> {
  const builder = new FormulaBuilder(question.bitCount);
  const encoder = new Encoder({
    addVariable: () => builder.addVariable(),
    addClause: (literals) => void builder.addHard(literals),
  });
  const requirements = question.requirements.map(({ condition }) => condition);
  for (const condition of [question.domains, requirements, extra.required].flat()) {
    encoder.require(condition);
    yield RULE_WORK;
  }

  const form = linearFormOf(level.cost);
  const sizes = form.terms.map(({ weight }) => (weight < 0n ? -weight : weight));
  const bits = sizes.reduce((most, size) => Math.max(most, size.toString(2).length), 0);
  // Weights too long to hold are rounded down, which leaves every bound valid.
  const scale = 1n << BigInt(Math.max(0, bits - WEIGHT_BITS));
  for (const [i, { condition, weight }] of form.terms.entries()) {
    builder.addSoft(encoder.clauseFor(condition, weight < 0n), sizes[i] / scale);
    yield RULE_WORK;
  }
  const hints = extra.hints.map((condition) => encoder.literalFor(condition, true));
  const { units, decimals } = leastValueOf(form);
  const offset = level.sense === 'minimize' ? units : -units;
  return { formula: builder.build({ sense: level.sense, scale, offset, decimals }), hints };
}
