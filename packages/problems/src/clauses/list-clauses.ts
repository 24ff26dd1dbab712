import { type Clauses, clauseAt, exactWeight, type Problem, toDimacs } from '@pincer/core';
import { originOf } from '../origin.js';
import { approximate } from '../weight.js';

const SAFE_LIMIT = BigInt(Number.MAX_SAFE_INTEGER);

/**
 * The clauses of a MaxSAT problem as DIMACS literals, or `undefined` for any other kind. Those that
 * are always true or have weight 0 are left out, and a decimal weight is the nearest double.
 */
export function clausesOf(problem: Problem): Required<Clauses> | undefined {
  const { clauses } = originOf(problem);
  const formula = clauses?.plain ?? problem.formula;
  if (problem.kind !== 'maxsat' || formula.structure) return undefined;
  const signed = (clause: Int32Array): number[] => Array.from(clause, toDimacs);
  const plainly = (weight: bigint): number | bigint =>
    weight > SAFE_LIMIT ? weight : Number(weight);
  const hard: number[][] = formula.contradictory ? [[]] : [];
  const soft: [number | bigint, number[]][] = [];
  for (let index = 0; index < formula.clauseCount; index++) {
    const clause = signed(clauseAt(formula, index));
    if (index < formula.hardCount) hard.push(clause);
    else soft.push([plainly(exactWeight(formula, index)), clause]);
  }
  clauses?.awkward.weights.forEach((weight, index) => {
    soft.push([approximate(weight), signed(clauses.awkward.clauseAt(index))]);
  });
  if (formula.constant > 0n) soft.push([plainly(formula.constant), []]);
  return { variableCount: formula.variableCount, hard, soft };
}
