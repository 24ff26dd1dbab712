import { listOf, misuse } from './arguments.js';
import { Condition, conditionOf, type Quantity, type Truth, weigh } from './expressions.js';

/** Conditions, given one by one or in arrays. */
type Truths = readonly (Truth | readonly Truth[])[];

function conditionsOf(truths: Truths): Condition[] {
  return (truths.some(Array.isArray) ? truths.flat() : (truths as Truth[])).map(conditionOf);
}

export function not(truth: Truth): Condition {
  return new Condition('not', [conditionOf(truth)]);
}

export function and(...truths: Truths): Condition {
  return new Condition('and', conditionsOf(truths));
}

export function or(...truths: Truths): Condition {
  return new Condition('or', conditionsOf(truths));
}

/** True when an odd number of the conditions are. */
export function xor(...truths: Truths): Condition {
  const [first = conditionOf(false), ...rest] = conditionsOf(truths);
  return rest.reduce((parity, next) => new Condition('xor', [parity, next]), first);
}

export function implies(premise: Truth, conclusion: Truth): Condition {
  return or(not(premise), conditionOf(conclusion));
}

export function iff(left: Truth, right: Truth): Condition {
  return not(xor(conditionOf(left), conditionOf(right)));
}

function countOf(role: string, count: number, truths: Iterable<Truth>): Quantity {
  if (!Number.isInteger(count)) {
    misuse(`${role} takes a whole number, and then a list of conditions.`);
  }
  const conditions = listOf(truths, role).map(conditionOf);
  return weigh(
    conditions,
    conditions.map(() => 1),
  );
}

export function atMost(count: number, truths: Iterable<Truth>): Condition {
  return countOf('atMost', count, truths).atMost(count);
}

export function atLeast(count: number, truths: Iterable<Truth>): Condition {
  return countOf('atLeast', count, truths).atLeast(count);
}

export function exactly(count: number, truths: Iterable<Truth>): Condition {
  return countOf('exactly', count, truths).equals(count);
}
