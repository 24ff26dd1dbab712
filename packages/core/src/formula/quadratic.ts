import { SLICE, type Task } from '../tasks/task.js';
import type { Formula } from './formula.js';
import { literalOf, signOf, variableOf } from './literal.js';
import {
  type Occurrences,
  occurrencesOf,
  prepareOccurrences,
  STEP_LITERALS,
} from './occurrences.js';
import { shapeOf } from './shape.js';
import { slicedView } from './sliced-view.js';

/**
 * The cost as constant + Σ fieldsᵢ·sᵢ + Σ_{i<j} Jᵢⱼ·sᵢ·sⱼ, with sᵢ = +1 for true and −1 for false.
 * Every term is a multiple of ¼, so sums are exact while costs stay below 2^51.
 */
export interface QuadraticForm {
  readonly constant: number;
  readonly fields: Float64Array;
  /** Row i of J lies from starts[i] to starts[i + 1]. Each non-zero pair is in both its rows. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly couplings: Float64Array;
}

/**
 * Fills a variable's row and field, and returns its part of the constant. A clause of weight w on
 * literals with signs a and b costs w·(1 − a·sᵢ)·(1 − b·sⱼ) ÷ 4. `row` is all zero between calls.
 */
function fillRow(
  formula: Formula,
  form: QuadraticForm,
  variable: number,
  row: Float64Array,
): number {
  const { literals, weights } = formula;
  const { fields, starts, neighbours, couplings } = form;
  const occurrences = occurrencesOf(formula);
  let constant = 0;
  let end = starts[variable];
  for (let literal = literalOf(variable); literal <= literalOf(variable, true); literal++) {
    for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
      const clause = occurrences.clauses[i];
      const first = formula.starts[clause];
      const isUnit = formula.starts[clause + 1] === first + 1;
      const term = weights[clause] / (isUnit ? 2 : 4);
      if (literals[first] === literal) constant += term;
      fields[variable] -= signOf(literal) * term;
      if (isUnit) continue;
      const other = literals[first] === literal ? literals[first + 1] : literals[first];
      row[variableOf(other)] += signOf(literal) * signOf(other) * term;
      neighbours[end++] = variableOf(other);
    }
  }
  let size = starts[variable];
  for (let i = size; i < end; i++) {
    const neighbour = neighbours[i];
    if (row[neighbour] === 0) continue;
    neighbours[size] = neighbour;
    couplings[size++] = row[neighbour];
    row[neighbour] = 0;
  }
  starts[variable + 1] = size;
  return constant;
}

const view = slicedView(function* (formula): Generator<number, QuadraticForm | undefined> {
  if (!shapeOf(formula).isQuadratic) return undefined;
  const { variableCount, literals } = formula;
  const { starts: listStarts } = yield* prepareOccurrences(formula) as Generator<
    number,
    Occurrences
  >;
  const form = {
    constant: Number(formula.constant),
    fields: new Float64Array(variableCount),
    starts: new Int32Array(variableCount + 1),
    neighbours: new Int32Array(literals.length),
    couplings: new Float64Array(literals.length),
  };
  const row = new Float64Array(variableCount);
  for (let variable = 0, yieldedAt = 0; variable < variableCount; variable++) {
    form.constant += fillRow(formula, form, variable, row);
    const visited = listStarts[literalOf(variable + 1)] + variable;
    if (visited < yieldedAt + STEP_LITERALS / 2) continue;
    yieldedAt = visited;
    yield SLICE;
  }
  const size = form.starts[variableCount];
  const { neighbours, couplings } = form;
  return { ...form, neighbours: neighbours.slice(0, size), couplings: couplings.slice(0, size) };
});

/** `undefined` unless the formula has only soft clauses of one or two literals. */
export const quadraticFormOf: (formula: Formula) => QuadraticForm | undefined = view.of;

/** `quadraticFormOf`, built in slices. */
export const prepareQuadraticForm: (formula: Formula) => Task<QuadraticForm | undefined> =
  view.prepare;

/**
 * How many neighbours matter to a variable, on average: (Σ|J|)² ÷ ΣJ² over its row. It is the degree
 * where all weights are alike, and stays small where a few outweigh a long tail.
 */
export function effectiveDegreeOf({ starts, couplings }: QuadraticForm): number {
  let total = 0;
  let count = 0;
  for (let variable = 0; variable + 1 < starts.length; variable++) {
    let sum = 0;
    let squares = 0;
    for (let e = starts[variable]; e < starts[variable + 1]; e++) {
      sum += Math.abs(couplings[e]);
      squares += couplings[e] ** 2;
    }
    if (squares === 0) continue;
    total += sum ** 2 / squares;
    count++;
  }
  return total / Math.max(1, count);
}
