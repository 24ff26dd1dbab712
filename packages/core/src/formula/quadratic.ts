import { derivedView, type Formula } from './formula.js';
import { isNegated, literalOf, variableOf } from './literal.js';
import { occurrencesOf } from './occurrences.js';
import { shapeOf } from './shape.js';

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

/** `undefined` unless the formula has only soft clauses of one or two literals. */
export const quadraticFormOf: (formula: Formula) => QuadraticForm | undefined = derivedView(
  (formula) => (shapeOf(formula).isQuadratic ? buildQuadraticForm(formula) : undefined),
);

function signOf(literal: number): number {
  return isNegated(literal) ? -1 : 1;
}

/** A clause of weight w on literals with signs a and b costs w·(1 − a·sᵢ)·(1 − b·sⱼ) ÷ 4. */
function buildQuadraticForm(formula: Formula): QuadraticForm {
  const { variableCount, literals, weights } = formula;
  const occurrences = occurrencesOf(formula);
  const fields = new Float64Array(variableCount);
  const starts = new Int32Array(variableCount + 1);
  const neighbours = new Int32Array(literals.length);
  const couplings = new Float64Array(literals.length);
  const row = new Float64Array(variableCount);
  let constant = Number(formula.constant);
  let size = 0;
  for (let variable = 0; variable < variableCount; variable++) {
    let end = size;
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
    for (let i = size; i < end; i++) {
      const neighbour = neighbours[i];
      if (row[neighbour] === 0) continue;
      neighbours[size] = neighbour;
      couplings[size++] = row[neighbour];
      row[neighbour] = 0;
    }
    starts[variable + 1] = size;
  }
  return {
    constant,
    fields,
    starts,
    neighbours: neighbours.slice(0, size),
    couplings: couplings.slice(0, size),
  };
}
