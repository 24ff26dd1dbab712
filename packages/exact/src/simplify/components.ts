import {
  type Context,
  clauseAt,
  type Formula,
  FormulaBuilder,
  isNegated,
  literalOf,
  negate,
  occurrencesOf,
  prepareOccurrences,
  SLICE,
  type Task,
  variableOf,
} from '@pincer/core';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { emptyLike, FALSE, identity, rewrite, TRUE, weightOf } from './rewrite.js';

/** What starting a sub-solve costs, beyond the work that it reports. */
const SET_UP_WORK = 20_000;
/** The part of the whole budget that one component may take. */
const COMPONENT_SHARE = 0.25;

/** Component k has the variables and clauses from entry k of each `starts` up to entry k + 1. */
interface Components {
  readonly variables: Int32Array;
  readonly clauses: Int32Array;
  readonly variableStarts: number[];
  readonly clauseStarts: number[];
}

function findComponents(formula: Formula): Components {
  const occurrences = occurrencesOf(formula);
  const variables = new Int32Array(formula.variableCount);
  const clauses = new Int32Array(formula.clauseCount);
  const hasVariable = new Uint8Array(formula.variableCount);
  const hasClause = new Uint8Array(formula.clauseCount);
  const variableStarts = [0];
  const clauseStarts = [0];
  let variableCount = 0;
  let clauseCount = 0;
  const reach = (clause: number): void => {
    hasClause[clause] = 1;
    clauses[clauseCount++] = clause;
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      const variable = variableOf(formula.literals[i]);
      if (!hasVariable[variable]) variables[variableCount++] = variable;
      hasVariable[variable] = 1;
    }
  };
  for (let root = 0, next = 0; root < formula.clauseCount; root++) {
    if (hasClause[root]) continue;
    for (reach(root); next < variableCount; next++) {
      const literal = literalOf(variables[next]);
      for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 2]; i++) {
        if (!hasClause[occurrences.clauses[i]]) reach(occurrences.clauses[i]);
      }
    }
    variableStarts.push(variableCount);
    clauseStarts.push(clauseCount);
  }
  return { variables, clauses, variableStarts, clauseStarts };
}

function extract(formula: Formula, clauses: Int32Array, placeOf: Int32Array): Formula {
  const builder = new FormulaBuilder();
  for (const clause of clauses) {
    const literals = clauseAt(formula, clause).map((literal) =>
      literalOf(placeOf[variableOf(literal)], isNegated(literal)),
    );
    if (clause < formula.hardCount) builder.addHard(literals);
    else builder.addSoft(literals, weightOf(formula, clause));
  }
  return builder.build();
}

/**
 * Solves the independent components, but for the largest, from the smallest up while `budget`
 * lasts. Each one proved optimal is fixed, which turns its cost into a constant.
 */
export function* solveComponents(
  formula: Formula,
  stack: ReconstructionStack,
  context: Context,
  { pipeline, budget }: { pipeline: string; budget: number },
): Task<Formula> {
  yield* prepareOccurrences(formula);
  const { variables, clauses, variableStarts, clauseStarts } = findComponents(formula);
  yield 4 * formula.literals.length;
  const sizeOf = (k: number): number => clauseStarts[k + 1] - clauseStarts[k];
  const bySize = clauseStarts.slice(1).map((_, k) => k);
  bySize.sort((a, b) => sizeOf(a) - sizeOf(b)).pop();
  const substitution = identity(formula.variableCount);
  const placeOf = new Int32Array(formula.variableCount);
  let solved = 0;
  let spent = 0;
  for (const k of bySize) {
    if (spent > budget || sizeOf(k) > SLICE) break;
    const members = variables.subarray(variableStarts[k], variableStarts[k + 1]);
    for (const [place, variable] of members.entries()) placeOf[variable] = place;
    const part = extract(formula, clauses.subarray(clauseStarts[k], clauseStarts[k + 1]), placeOf);
    const limits = { work: COMPONENT_SHARE * budget };
    const { status, solution, work } = yield* context.solve(part, pipeline, undefined, { limits });
    spent += work + SET_UP_WORK;
    yield SET_UP_WORK;
    if (status === 'infeasible') return emptyLike(formula).addHard([]).build();
    if (status !== 'optimal' || !solution) continue;
    solved++;
    for (const [place, variable] of members.entries()) {
      const literal = literalOf(variable, solution.assignment[place] === 0);
      substitution[literal] = TRUE;
      substitution[negate(literal)] = FALSE;
      stack.fix(literal);
    }
  }
  context.note({ components: clauseStarts.length - 1, solvedComponents: solved });
  return solved > 0 ? yield* rewrite(formula, { substitution }) : formula;
}
