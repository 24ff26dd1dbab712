import {
  completeTaskNow,
  exactWeight,
  type Formula,
  isNegated,
  linearCostOf,
  literalOf,
  type Problem,
  prepareIntegerProgram,
  variableOf,
} from '@pincer/core';
import { originOf } from '../origin.js';
import type { Inequality, Polynomial, Statements } from '../pseudo-boolean/statements.js';
import {
  add,
  formatWeight,
  isNegative,
  magnitude,
  opposite,
  type Weight,
  weightOf,
} from '../weight.js';
import { clausesOf, isRounded, refuse } from './write-clauses.js';

export type PseudoBooleanForm = 'opb' | 'wbo';

/** The formula's integer program, with each integer spelt in its digits. */
function statementsOf(formula: Formula): Statements {
  const { costs, upper, rows } = completeTaskNow(prepareIntegerProgram(formula));
  const { constant, exactCosts, longerClauses } = linearCostOf(formula);
  const { sense, scale, offset, decimals } = formula.objective;
  const spell = (
    terms: Iterable<readonly [column: number, weight: bigint]>,
    places = 0,
  ): Polynomial => {
    const sum: Polynomial = { factors: [], coefficients: [] };
    for (const [column, weight] of terms) {
      for (let digit = 0; weight !== 0n && 2 ** digit <= upper[column]; digit++) {
        sum.factors.push(literalOf(column + digit));
        sum.coefficients.push(weightOf(weight << BigInt(digit), places));
      }
    }
    return sum;
  };
  const inequalities: Inequality[] = [];
  const require = (sum: Polynomial, least: number, most: number): void => {
    const row = { ...sum, weight: undefined, line: 0 };
    if (least > -Infinity)
      inequalities.push({ ...row, relation: least === most ? '=' : '>=', degree: least });
    if (most < Infinity && least !== most)
      inequalities.push({ ...row, relation: '<=', degree: most });
  };
  for (const [row, least] of rows.lower.entries()) {
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const terms = Array.from(
      columns,
      (column, i) => [column, BigInt(rows.values[rows.starts[row] + i])] as const,
    );
    require(spell(terms), least, rows.upper[row]);
  }
  for (const [column, range] of upper.entries())
    if (range > 1) require(spell([[column, 1n]]), -Infinity, range);
  if (formula.contradictory) require(spell([]), 1, Infinity);
  const factor = sense === 'minimize' ? scale : -scale;
  const costOf = (column: number): bigint =>
    column < formula.variableCount
      ? (exactCosts?.[column] ?? BigInt(costs[column]))
      : exactWeight(formula, longerClauses[column - formula.variableCount]);
  return {
    names: Array.from(costs, (_, column) => `x${column + 1}`),
    products: [],
    inequalities,
    objective: spell(
      Array.from(costs, (_, column) => [column, factor * costOf(column)] as const),
      decimals,
    ),
    sense,
    offset: weightOf(offset + factor * constant, decimals),
    top: undefined,
    declared: { variables: costs.length },
  };
}

function* linesOf(
  statements: Statements,
  form: PseudoBooleanForm,
  size: number,
): Generator<string> {
  const { names, products, inequalities, objective, sense, offset, top } = statements;
  const word = (literal: number): string =>
    (isNegated(literal) ? '~' : '') + names[variableOf(literal)];
  const signed = (weight: Weight): string => (isNegative(weight) ? '' : '+') + formatWeight(weight);
  function* terms({ factors, coefficients }: Polynomial, isFlipped = false): Generator<string> {
    for (const [i, factor] of factors.entries()) {
      const words = factor < 0 ? products[~factor].map(word).join(' ') : word(factor);
      yield `${signed(isFlipped ? opposite(coefficients[i]) : coefficients[i])} ${words} `;
    }
  }
  yield `* #variable= ${size} #constraint= ${inequalities.length}\n`;
  // The format has no constant term, so a comment carries it.
  if (offset !== 0) yield `* pincer objective offset: ${formatWeight(offset)}\n`;
  if (form === 'wbo') yield `soft: ${top === undefined ? '' : `${formatWeight(top)} `};\n`;
  else if (objective.factors.length > 0 || sense === 'maximize') {
    yield sense === 'minimize' ? 'min: ' : 'max: ';
    yield* terms(objective);
    yield ';\n';
  }
  for (const row of inequalities) {
    // Every reader takes >=, and not all take <=.
    const isFlipped = row.relation === '<=';
    if (row.weight !== undefined) yield `[${formatWeight(row.weight)}] `;
    yield* terms(row, isFlipped);
    yield `${row.relation === '=' ? '=' : '>='} ${formatWeight(isFlipped ? opposite(row.degree) : row.degree)} ;\n`;
  }
}

/** Each term of the objective becomes a soft row, which is broken when the term is at its worst. */
function withSoftRows(statements: Statements): Statements {
  const { objective, sense } = statements;
  if (sense === 'maximize') refuse('wbo', 'it can only minimise. Use opb');
  let { offset } = statements;
  const soft = objective.factors.map((factor, i): Inequality => {
    const weight = objective.coefficients[i];
    const row = { factors: [factor], coefficients: [1], line: 0, weight: magnitude(weight) };
    if (!isNegative(weight)) return { ...row, relation: '<=', degree: 0 };
    offset = add(offset, weight);
    return { ...row, relation: '>=', degree: 1 };
  });
  return { ...statements, offset, inequalities: statements.inequalities.concat(soft) };
}

export function writePseudoBoolean(problem: Problem, form: PseudoBooleanForm): Iterable<string> {
  let { statements } = originOf(problem);
  let { size } = problem;
  const isSoft =
    statements?.top !== undefined ||
    statements?.inequalities.some(({ weight }) => weight !== undefined);
  if (!statements || (form === 'opb' && isSoft)) {
    const { formula } = problem;
    if (isRounded(problem)) refuse(form, 'the weights of this problem were rounded');
    statements = statementsOf(
      formula.structure?.globals.length ? clausesOf(formula, form) : formula,
    );
    size = statements.names.length;
  }
  return linesOf(form === 'wbo' ? withSoftRows(statements) : statements, form, size);
}
