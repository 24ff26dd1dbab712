import { negate, variableOf } from './variables.js';

/**
 * Σ coefficient·literal ≥ degree. In normal form, which every function here takes and gives
 * unless it says otherwise, each coefficient is positive and no variable occurs twice.
 */
export interface Constraint {
  readonly literals: number[];
  readonly coefficients: bigint[];
  degree: bigint;
}

/** For each variable, 1 + its place in the constraint at hand. All are 0 between calls. */
let places = new Int32Array(1024);

function setPlace(literal: number, place: number): void {
  if (variableOf(literal) >= places.length) {
    const larger = new Int32Array(2 * variableOf(literal));
    larger.set(places);
    places = larger;
  }
  places[variableOf(literal)] = place + 1;
}

/** The place of the literal's variable, or −1. */
function placeOf(literal: number): number {
  return variableOf(literal) < places.length ? places[variableOf(literal)] - 1 : -1;
}

export function clauseOf(literals: number[]): Constraint {
  return { literals, coefficients: literals.map(() => 1n), degree: 1n };
}

export function isClause({ coefficients, degree }: Constraint): boolean {
  return degree === 1n && coefficients.every((coefficient) => coefficient === 1n);
}

/** Takes any form. It uses only a·¬x = a − a·x. */
export function normalize(source: Constraint): Constraint {
  const literals: number[] = [];
  const coefficients: bigint[] = [];
  let { degree } = source;
  for (let i = 0; i < source.literals.length; i++) {
    const literal = source.literals[i];
    const coefficient = source.coefficients[i];
    const place = placeOf(literal);
    if (place < 0) {
      setPlace(literal, literals.length);
      literals.push(literal);
      coefficients.push(coefficient);
    } else if (literals[place] === literal) {
      coefficients[place] += coefficient;
    } else {
      coefficients[place] -= coefficient;
      degree -= coefficient;
    }
  }
  let kept = 0;
  for (let i = 0; i < literals.length; i++) {
    const coefficient = coefficients[i];
    setPlace(literals[i], -1);
    if (coefficient === 0n) continue;
    if (coefficient < 0n) degree -= coefficient;
    literals[kept] = coefficient < 0n ? negate(literals[i]) : literals[i];
    coefficients[kept++] = coefficient < 0n ? -coefficient : coefficient;
  }
  literals.length = kept;
  coefficients.length = kept;
  return { literals, coefficients, degree };
}

function totalOf({ coefficients }: Constraint): bigint {
  let total = 0n;
  for (const coefficient of coefficients) total += coefficient;
  return total;
}

export function isContradiction(constraint: Constraint): boolean {
  return totalOf(constraint) < constraint.degree;
}

/** Σ a·l ≤ d − 1 is Σ a·¬l ≥ Σ a − d + 1. */
export function negation(constraint: Constraint): Constraint {
  const { literals, coefficients, degree } = constraint;
  const total = totalOf(constraint);
  return { literals: literals.map(negate), coefficients, degree: total - degree + 1n };
}

/** Syntactic implication: lowering each coefficient to the goal's lowers the degree as much. */
export function implies(premise: Constraint, goal: Constraint): boolean {
  if (goal.degree <= 0n || isContradiction(premise)) return true;
  goal.literals.forEach(setPlace);
  let { degree } = premise;
  premise.literals.forEach((literal, i) => {
    const place = placeOf(literal);
    const allowed = place >= 0 && goal.literals[place] === literal ? goal.coefficients[place] : 0n;
    if (premise.coefficients[i] > allowed) degree -= premise.coefficients[i] - allowed;
  });
  for (const literal of goal.literals) setPlace(literal, -1);
  return degree >= goal.degree;
}

/** Takes out a literal's variable, as if the literal were true. */
export function assuming(constraint: Constraint, literal: number): Constraint {
  const place = constraint.literals.findIndex((one) => variableOf(one) === variableOf(literal));
  if (place < 0) return constraint;
  const { literals, coefficients, degree } = constraint;
  return {
    literals: literals.filter((_, i) => i !== place),
    coefficients: coefficients.filter((_, i) => i !== place),
    degree: literals[place] === literal ? degree - coefficients[place] : degree,
  };
}

/** Adds literal axioms until the variable of a positive literal is gone. */
export function weaken(constraint: Constraint, positive: number): Constraint {
  return assuming(constraint, constraint.literals.includes(positive) ? positive : negate(positive));
}

/** Rounds everything up. Division of bigints rounds towards 0, which is up for a negative degree. */
export function divide({ literals, coefficients, degree }: Constraint, by: bigint): Constraint {
  const ceiling = (value: bigint): bigint => (value > 0n ? (value + by - 1n) / by : value / by);
  return { literals, coefficients: coefficients.map(ceiling), degree: ceiling(degree) };
}

/** No coefficient needs to exceed the degree. */
export function saturate({ literals, coefficients, degree }: Constraint): Constraint {
  if (degree <= 0n) return { literals: [], coefficients: [], degree };
  return { literals, coefficients: coefficients.map((a) => (a > degree ? degree : a)), degree };
}

/** `values` has 1 for each true literal. A literal with no value counts as false. */
export function leftSideOf({ literals, coefficients }: Constraint, values: Int8Array): bigint {
  let sum = 0n;
  for (let i = 0; i < literals.length; i++) if (values[literals[i]] > 0) sum += coefficients[i];
  return sum;
}
