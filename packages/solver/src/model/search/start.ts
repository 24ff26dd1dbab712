import { type Assignment, digitCountOf } from '@pincer/core';
import { flatten, type Goal, goalOf } from '../compile/goals.js';
import { Evaluator } from '../expressions/evaluate.js';
import { Condition, NO_OPERANDS, Quantity, weigh } from '../expressions/expressions.js';
import { and, not } from '../expressions/logic.js';
import { type Exact, multiply } from '../expressions/numbers.js';
import { expand } from '../expressions/traversal.js';
import type { Question } from '../question.js';

/** The bits of an earlier answer, which may be too few, or conditions to try first. */
export type Start = Assignment | readonly Condition[];

/** That a quantity is at most a value, or equal to it. */
export function comparedWith(
  relation: 'notPositive' | 'zero',
  quantity: Quantity,
  value: Exact,
): Condition {
  return new Condition(relation, [weigh([quantity], [1], multiply(value, -1))]);
}

/** Conditions that hold for this solution of a model, and no other. */
export function conditionsOf({ integers, choices }: Question, solution: Evaluator): Condition[] {
  const { bits } = solution;
  const isTold = new Uint8Array(bits.length);
  const conditions: Condition[] = [];
  for (const { bit, range, quantity } of integers) {
    isTold.fill(1, bit, bit + digitCountOf(range));
    conditions.push(quantity.equals(solution.amountOf(quantity) as number));
  }
  // The option that is taken rules out the others.
  for (const options of choices) for (const { bit } of options) isTold[bit] = 1 - bits[bit];
  for (let bit = 0; bit < bits.length; bit++) {
    if (isTold[bit] === 1) continue;
    const variable = new Condition('variable', NO_OPERANDS, undefined, bit);
    conditions.push(bits[bit] === 1 ? variable : not(variable));
  }
  return conditions;
}

/** Writes the value that a goal names, if it is a variable or "this integer equals that number". */
export function assign(bits: Assignment, { condition, value }: Goal): void {
  if (value && condition.connective === 'variable') bits[condition.bit] = 1;
  if (!value || condition.connective !== 'zero') return;
  const terms: { term: unknown; weight: unknown }[] = [];
  const constant = expand(condition.operands[0] as Quantity, (term, weight) => {
    terms.push({ term, weight });
  });
  if (typeof constant !== 'number' || terms.length > 2) return;
  // A very wide integer has two columns, the heavier last.
  let rest = -constant;
  for (const { term, weight } of terms.reverse()) {
    if (!(term instanceof Quantity && term.column?.kind === 'variable')) return;
    let digits = typeof weight === 'number' ? Math.floor(rest / weight) : -1;
    if (digits < 0 || digits > (term.greatest as number)) return;
    rest -= digits * (weight as number);
    for (let place = 0; place < digitCountOf(term.greatest as number); place++) {
      bits[term.column.bit + place] = digits % 2;
      digits = Math.floor(digits / 2);
    }
  }
}

/** The values that a start names. What it leaves open is at its least value, or first option. */
export function guessFrom({ bitCount, choices }: Question, start: Start): Evaluator {
  const bits = new Uint8Array(bitCount);
  if (start instanceof Uint8Array) bits.set(start.subarray(0, bitCount));
  else for (const goal of flatten(goalOf(and(start), true), 'all')) assign(bits, goal);
  for (const options of choices) {
    if (options.every(({ bit }) => bits[bit] === 0)) bits[options[0].bit] = 1;
  }
  return new Evaluator(bits);
}

/** The start itself, if it is a solution. That takes no search, so no limit can lose it. */
export function solutionAt(
  question: Question,
  start: Start,
  required: readonly Condition[],
): Evaluator | undefined {
  if (start.length === 0) return undefined;
  const guess = guessFrom(question, start);
  // The domains come first: nothing else has a value unless each choice has one option. Then come
  // the latest rules, which an earlier answer is the most likely to break.
  const rules = [question.domains, start instanceof Uint8Array ? [] : start, required.toReversed()];
  return rules.every((list) => list.every((rule) => guess.holds(rule))) ? guess : undefined;
}
