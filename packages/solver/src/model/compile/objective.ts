import { digitCountOf, type Objective, objectiveAt, type Task } from '@pincer/core';
import { Condition, type Expression } from '../expressions/expressions.js';
import { add, type Exact, fromUnits, multiply, signOf, unitsOf } from '../expressions/numbers.js';
import { expand } from '../expressions/traversal.js';
import type { Level } from '../question.js';
import { type Encoder, RULE_WORK, TERM_WORK } from './encoder.js';
import { goalOf, isLiteral } from './goals.js';
import { commonDivisorOf, LinearSum } from './linear-sum.js';

/** The most bits in the weight of a soft clause. */
const WEIGHT_BITS = 63;
/** An integer's cost may pass that by this many bits, and is then paid in several equal parts. */
const SPARE_BITS = 7;

/** sum + Σ weight·(the clause is false), with the clauses' weights positive. */
interface Cost {
  readonly sum: LinearSum;
  readonly clauses: number[][];
  readonly clauseWeights: Exact[];
}

const magnitudeOf = (weight: Exact): Exact => multiply(weight, signOf(weight));

function* gather(encoder: Encoder, { cost }: Level): Task<Cost> {
  const terms: Expression[] = [];
  const weights: Exact[] = [];
  let constant = expand(cost, (term, weight) => {
    terms.push(term);
    weights.push(weight);
  });
  const sum = new LinearSum();
  const clauses: number[][] = [];
  const clauseWeights: Exact[] = [];
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    const isGain = signOf(weights[i]) < 0;
    if (term instanceof Condition && !isLiteral(goalOf(term, true))) {
      clauses.push(encoder.clauseFor(term, isGain));
      clauseWeights.push(magnitudeOf(weights[i]));
      if (isGain) constant = add(constant, weights[i]);
      encoder.meter.add(RULE_WORK + TERM_WORK * clauses[clauses.length - 1].length);
    } else {
      encoder.addTerm(sum, term, weights[i], true);
    }
    if (encoder.meter.add(TERM_WORK)) yield encoder.meter.take();
  }
  sum.close(constant);
  return { sum, clauses, clauseWeights };
}

/** A power of two that brings every weight within what a formula holds. It is nearly always 1. */
function roundingOf({ builder }: Encoder, cost: Cost, divisor: bigint): bigint {
  let most = 0;
  const note = (weight: Exact, range: number): void => {
    if (typeof weight === 'number' && Math.abs(weight) * range < 2 ** 62) return;
    const bits = (unitsOf(magnitudeOf(weight)) / divisor).toString(2).length;
    most = Math.max(most, bits + Math.max(0, digitCountOf(range) - 1 - SPARE_BITS));
  };
  for (const weight of cost.clauseWeights) note(weight, 1);
  cost.sum.columns.forEach((column, i) => {
    note(cost.sum.weights[i], builder.rangeOf(column));
  });
  return 1n << BigInt(Math.max(0, most - WEIGHT_BITS));
}

/**
 * Makes a column pay weight ÷ scale a unit, rounded down, and returns what the cost is when the
 * formula's is 0. Rounding only ever lowers a cost, which leaves every bound valid.
 */
function addColumnCost(encoder: Encoder, column: number, weight: bigint, scale: bigint): bigint {
  const { builder, names } = encoder;
  const range = builder.rangeOf(column);
  if (range > 1 && weight % scale !== 0n) {
    // On Boolean copies of its digits, the error is not multiplied by the range.
    const digits = Array.from({ length: digitCountOf(range) }, () => builder.addVariable());
    const values = [-1, ...digits.map((_, place) => 2 ** place)];
    builder.addRow({ columns: [column, ...digits], values, lower: 0, upper: 0 });
    let base = 0n;
    for (const [place, digit] of digits.entries()) {
      names.addCompletion((known) => {
        known[digit] = Math.floor(known[column] / 2 ** place) % 2;
      });
      base += addColumnCost(encoder, digit, weight << BigInt(place), scale);
    }
    return base;
  }
  const most = 1n << BigInt(WEIGHT_BITS + 1 - digitCountOf(range));
  let base = weight < 0n ? weight % scale : 0n;
  for (let rest = weight / scale; rest !== 0n; ) {
    const part = rest > most ? most : rest < -most ? -most : rest;
    base -= scale * builder.addCost(column, part);
    rest -= part;
  }
  return base;
}

/** A lower bound on a formula's cost, as one on its level's. */
export function boundOf(objective: Objective, lowerBound: bigint): Exact {
  const { units, decimals } = objectiveAt(objective, lowerBound);
  return fromUnits(objective.sense === 'minimize' ? units : -units, decimals);
}

/** What a solution with this cost at its level costs in the formula. If rounded, at least that. */
export function formulaCostOf({ sense, scale, offset, decimals }: Objective, cost: Exact): bigint {
  return (unitsOf(cost, decimals) - (sense === 'minimize' ? offset : -offset)) / scale;
}

/** Writes a level's cost as costs on columns and soft clauses, and returns the way back. */
export function* encodeObjective(
  encoder: Encoder,
  level: Level,
): Task<[objective: Partial<Objective>, isRounded: boolean]> {
  const { builder, meter } = encoder;
  const cost = yield* gather(encoder, level);
  const { sum, clauses, clauseWeights } = cost;
  const divisor = commonDivisorOf(sum.weights.concat(clauseWeights));
  const scale = divisor * roundingOf(encoder, cost, divisor);
  let base = unitsOf(sum.constant);
  for (let i = 0; i < sum.columns.length; i++) {
    base += addColumnCost(encoder, sum.columns[i], unitsOf(sum.weights[i]), scale);
    if (meter.add(3 * TERM_WORK)) yield meter.take();
  }
  for (let i = 0; i < clauses.length; i++) {
    builder.addSoft(clauses[i], unitsOf(clauseWeights[i]) / scale);
    if (meter.add(TERM_WORK * clauses[i].length)) yield meter.take();
  }
  const { sense } = level;
  const offset = sense === 'minimize' ? base : -base;
  return [{ sense, scale, offset, decimals: level.cost.decimals }, scale > divisor];
}
