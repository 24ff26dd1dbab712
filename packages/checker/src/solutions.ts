import { type Constraint, leftSideOf, negation, normalize } from './constraint.js';
import type { Database } from './database.js';
import { reject } from './errors.js';
import { negate, type Variables } from './variables.js';

/** The formula as it was read. Its constraints have the first ids, and are never deleted. */
export interface Instance {
  readonly variables: Variables;
  readonly database: Database;
  readonly variableCount: number;
  readonly constraintCount: number;
  /** The cost is its left side. A decision problem has none. */
  readonly objective: Constraint | undefined;
}

/** The constraint "cost ≥ bound". */
export function costAtLeast(objective: Constraint, bound: bigint): Constraint {
  return normalize({ ...objective, degree: bound });
}

/** The constraint "cost < bound". */
export function costBelow(objective: Constraint, bound: bigint): Constraint {
  return negation(costAtLeast(objective, bound));
}

/** The cost of a solution. The literals must satisfy the formula with no help from propagation. */
export function costOf(literals: readonly number[], instance: Instance): bigint {
  const { variables, database, constraintCount, objective } = instance;
  const values = new Int8Array(2 * variables.count);
  for (const literal of literals) {
    if (values[literal] < 0) reject(`the solution has both signs of ${variables.nameOf(literal)}`);
    values[literal] = 1;
    values[negate(literal)] = -1;
  }
  for (let id = 1; id <= constraintCount; id++) {
    const constraint = database.get(id);
    if (leftSideOf(constraint, values) >= constraint.degree) continue;
    reject(`the solution breaks constraint ${id}`);
  }
  const open = objective?.literals.find((literal) => values[literal] === 0);
  if (open !== undefined) reject(`the solution gives ${variables.nameOf(open)} no value`);
  return objective ? leftSideOf(objective, values) : 0n;
}
