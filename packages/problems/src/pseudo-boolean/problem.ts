import {
  type Assignment,
  type Decimal,
  gcd,
  isNegated,
  isTrue,
  literalOf,
  Meter,
  negate,
  rangesOf,
  type Task,
  variableOf,
  writeColumns,
} from '@pincer/core';
import { parseCount } from '../input/counts.js';
import { LIMITS } from '../limits.js';
import type { TracedProblem } from '../origin.js';
import {
  add,
  decimalsOf,
  isLess,
  isNegative,
  magnitude,
  opposite,
  unitsOf,
  type Weight,
  weightOf,
} from '../weight.js';
import { clauseOf, evaluate, holds, Linearizer, type LinearSum } from './linearize.js';
import type { Statements } from './statements.js';

const NUMBERED = /^x([1-9]\d*)$/i;
const WEIGHT_BITS = 63;
const TERM_WORK = 30;

/** What is paid when a clause is false. */
interface Penalty {
  readonly clause: readonly number[];
  readonly weight: Weight;
}

/** Variables x1 to xn keep their numbers. Others are numbered in order of appearance. */
function numberVariables({ names, declared }: Statements): {
  columnOf: number[];
  size: number;
  names?: string[];
} {
  const numbers = names.map((name) => NUMBERED.exec(name)?.[1]);
  if (numbers.includes(undefined) || new Set(numbers).size < names.length) {
    return { columnOf: [...names.keys()], size: names.length, names };
  }
  const columnOf = numbers.map(
    (text) => parseCount(text as string, 'variables', LIMITS.variables) - 1,
  );
  return {
    columnOf,
    size: columnOf.reduce((most, column) => Math.max(most, column + 1), declared.variables ?? 0),
  };
}

/** Adds the rows, and gives the penalties of the soft ones. */
function* addRows(linearizer: Linearizer, { inequalities, top }: Statements): Task<Penalty[]> {
  const isAffordable = (weight: Weight | undefined): weight is Weight =>
    weight !== undefined && (top === undefined || isLess(weight, top));
  const total = inequalities.reduce<Weight>(
    (sum, { weight }) => (isAffordable(weight) ? add(sum, weight) : sum),
    0,
  );
  const mayReachTop = !isAffordable(total);
  const penalties: Penalty[] = [];
  const meter = new Meter();
  for (const inequality of inequalities) {
    const { relation, weight, degree } = inequality;
    const left = linearizer.sumOf(inequality);
    const sum = { ...left, constant: add(left.constant, opposite(degree)) };
    if (!isAffordable(weight)) linearizer.addRow(sum, relation);
    else if (weight !== 0) {
      // The row that keeps the cost below the top needs a literal for each soft row.
      const clause = clauseOf(sum, relation);
      const isKept = clause && (clause.length === 1 || !mayReachTop);
      penalties.push({
        clause: isKept ? clause : [negate(linearizer.addViolation(sum, relation))],
        weight,
      });
    }
    if (meter.add(TERM_WORK * (3 + sum.columns.length))) yield meter.take();
  }
  if (mayReachTop) linearizer.addRow(excessOver(top as Weight, penalties), '<=');
  return penalties;
}

/** A sum that is positive when the unit penalties reach the top. */
function excessOver(top: Weight, penalties: readonly Penalty[]): LinearSum {
  const decimals = penalties.reduce(
    (most, { weight }) => Math.max(most, decimalsOf(weight)),
    decimalsOf(top),
  );
  let constant = add(weightOf(1n, decimals), opposite(top));
  const weights = new Map<number, Weight>();
  for (const {
    clause: [literal],
    weight,
  } of penalties) {
    if (!isNegated(literal)) constant = add(constant, weight);
    const signed = isNegated(literal) ? weight : opposite(weight);
    weights.set(variableOf(literal), add(weights.get(variableOf(literal)) ?? 0, signed));
  }
  return { columns: [...weights.keys()], weights: [...weights.values()], constant };
}

export function* pseudoBooleanProblem(statements: Statements): Task<TracedProblem> {
  const { sense } = statements;
  const { columnOf, size, names } = numberVariables(statements);
  const linearizer = new Linearizer(size, columnOf, statements.products);
  const { builder, completions } = linearizer;
  const penalties = yield* addRows(linearizer, statements);
  const goal = linearizer.sumOf(statements.objective);
  // The objective's best conceivable value, from which every penalty leads away.
  let ideal = add(goal.constant, statements.offset);
  for (const [i, weight] of goal.weights.entries()) {
    const isWanted = isNegative(weight) === (sense === 'minimize');
    if (isWanted) ideal = add(ideal, weight);
    penalties.push({ clause: [literalOf(goal.columns[i], !isWanted)], weight: magnitude(weight) });
  }
  const decimals = penalties.reduce(
    (most, { weight }) => Math.max(most, decimalsOf(weight)),
    decimalsOf(ideal),
  );
  const units = penalties.map(({ weight }) => unitsOf(weight, decimals));
  const divisor = units.reduce(gcd, 0n) || 1n;
  const bits = units.reduce((all, weight) => all | (weight / divisor), 0n).toString(2).length;
  // Weights too long to hold are rounded down, which leaves every bound valid.
  const scale = divisor << BigInt(Math.max(0, bits - WEIGHT_BITS));
  for (const [i, { clause }] of penalties.entries()) builder.addSoft(clause, units[i] / scale);
  const offset = unitsOf(ideal, decimals);
  const formula = builder.build({ sense, scale, offset, decimals });

  const decode = (assignment: Assignment): Assignment => assignment.slice(0, size);
  const encode = (digits: Assignment): Assignment => {
    const values = new Float64Array(formula.variableCount);
    values.set(digits);
    for (const complete of completions) complete(values);
    return writeColumns(rangesOf(formula), values, new Uint8Array(values.length));
  };
  // A search may pay for a soft row that holds, so the objective is taken from the digits alone.
  const objectiveOf = (assignment: Assignment): Decimal => {
    const cheapest = encode(decode(assignment));
    const isPaid = (i: number): boolean =>
      !penalties[i].clause.some((literal) => isTrue(cheapest, literal));
    const cost = units.reduce((sum, weight, i) => (isPaid(i) ? sum + weight : sum), 0n);
    return { units: sense === 'minimize' ? offset + cost : offset - cost, decimals };
  };
  const isExact =
    scale === divisor && statements.inequalities.every(({ weight }) => weight === undefined);
  return {
    kind: 'pseudo-boolean',
    formula,
    size,
    names,
    origin: { statements, isRounded: scale !== divisor },
    decode,
    encode,
    objectiveOf: isExact ? undefined : objectiveOf,
  };
}

/** The first hard row of the file that these digits break, in words. */
export function brokenRow(statements: Statements, digits: Assignment): string {
  const { columnOf, size } = numberVariables(statements);
  const linearizer = new Linearizer(size, columnOf, statements.products);
  const values = new Float64Array(linearizer.builder.variableCount);
  values.set(digits);
  for (const complete of linearizer.completions) complete(values);
  const broken = statements.inequalities.find((row) => {
    if (row.weight !== undefined) return false;
    return !holds(add(evaluate(linearizer.sumOf(row), values), opposite(row.degree)), row.relation);
  });
  return broken ? `the row at line ${broken.line} is broken` : 'its cost is not below the top';
}
