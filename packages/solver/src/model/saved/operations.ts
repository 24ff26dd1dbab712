import { Choice } from '../expressions/choice.js';
import {
  type Amount,
  Condition,
  conditionOf,
  type Expression,
  type Quantity,
  quantityOf,
  weigh,
} from '../expressions/expressions.js';
import { abs, element, max, min } from '../expressions/functions.js';
import { and, not, or, xor } from '../expressions/logic.js';
import type { Operation } from '../expressions/recipe.js';
import { allDifferent } from '../globals/all-different.js';
import { circuit } from '../globals/circuit.js';
import { cumulative, type DemandingTask, noOverlap } from '../globals/resources.js';
import type { Variable } from '../question.js';
import { arrayOf, expected, type Fields, numeralOf, refuse, wholeOf } from './fields.js';

/** How one operation is read. The functions that it calls check the kinds of its parts. */
export interface Reading {
  /** Beside `op` and `of`. */
  readonly fields?: readonly string[];
  /** The length of `of`, where that is fixed. */
  readonly arity?: number;
  make(parts: readonly Variable[], saved: Fields): Expression;
}

const conditions = (parts: readonly Variable[]): Condition[] =>
  (parts as Condition[]).map(conditionOf);
const amounts = (parts: readonly Variable[]): Amount[] => parts as Amount[];

/** A list with an item for each part. */
function beside(parts: readonly Variable[], saved: Fields, field: string): readonly unknown[] {
  const list = arrayOf(saved[field], field);
  return list.length === parts.length ? list : expected('as long as "of"', field, list);
}

function sumOf(parts: readonly Variable[], saved: Fields): Quantity {
  const weights =
    saved.weights === undefined ? parts.map(() => 1) : beside(parts, saved, 'weights');
  return weigh(
    parts.map((part) => (part instanceof Choice ? part.toQuantity() : part)),
    Array.from(weights, (weight) => numeralOf(weight, 'A weight')),
    saved.constant === undefined ? 0 : numeralOf(saved.constant, 'constant'),
  );
}

function tasksOf(parts: readonly Variable[], size: 3 | 4): DemandingTask[] {
  if (parts.length % size !== 0) refuse(`Each task takes ${size} places of "of".`);
  return Array.from({ length: parts.length / size }, (_, i) => {
    const [start, duration, presence, demand] = amounts(parts.slice(size * i, size * (i + 1)));
    const { connective, operands } = conditionOf(presence as Condition);
    const isConstant = operands.length === 0 && (connective === 'and' || connective === 'or');
    const present = isConstant ? connective === 'and' : (presence as Condition);
    return { start, duration, present, demand };
  });
}

/** The conditions of each choice in order, since a choice of n options is asked n times. */
const optionLists = new WeakMap<object, Condition[]>();

function optionOf([choice]: readonly Variable[], { option }: Fields): Condition {
  if (!(choice instanceof Choice)) return expected('a choice', 'of[0]', choice);
  const options = optionLists.get(choice) ?? [...choice.conditions.values()];
  optionLists.set(choice, options);
  const found = options[wholeOf(option, 'option')];
  return found ?? expected(`from 0 to ${options.length - 1}`, 'option', option);
}

const SUM_FIELDS = ['weights', 'constant'];

export const READINGS: Readonly<Record<Operation, Reading>> = {
  is: { fields: ['option'], arity: 1, make: optionOf },
  not: { arity: 1, make: (parts) => not(conditions(parts)[0]) },
  and: { make: (parts) => and(conditions(parts)) },
  or: { make: (parts) => or(conditions(parts)) },
  xor: { make: (parts) => xor(conditions(parts)) },
  atMostZero: {
    fields: SUM_FIELDS,
    make: (parts, saved) => new Condition('notPositive', [sumOf(parts, saved)]),
  },
  equalsZero: {
    fields: SUM_FIELDS,
    make: (parts, saved) => new Condition('zero', [sumOf(parts, saved)]),
  },
  allDifferent: { make: (parts) => allDifferent(amounts(parts).map(quantityOf)) },
  noOverlap: { make: (parts) => noOverlap(tasksOf(parts, 3)) },
  cumulative: { make: (parts) => cumulative(amounts(parts)[0], tasksOf(parts.slice(1), 4)) },
  circuit: {
    fields: ['from', 'to'],
    make(parts, saved) {
      const [from, to] = [beside(parts, saved, 'from'), beside(parts, saved, 'to')];
      const end = (vertex: unknown): number => wholeOf(vertex, 'A vertex');
      return circuit(
        conditions(parts).map((used, i) => ({ from: end(from[i]), to: end(to[i]), used })),
      );
    },
  },
  sum: { fields: SUM_FIELDS, make: sumOf },
  times: { arity: 2, make: ([flag, amount]) => conditions([flag])[0].times(amount as Amount) },
  max: { make: (parts) => max(amounts(parts)) },
  min: { make: (parts) => min(amounts(parts)) },
  abs: { arity: 1, make: (parts) => abs(amounts(parts)[0]) },
  element: { make: (parts) => element(amounts(parts)[0], amounts(parts.slice(1))) },
};
