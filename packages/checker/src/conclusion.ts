import { implies, isContradiction } from './constraint.js';
import { reject } from './errors.js';
import { costAtLeast, costOf, type Instance } from './solutions.js';
import type { Statement } from './statement.js';

/** What a proof shows about the least cost. A satisfiable decision problem costs 0. */
export interface Bounds {
  readonly lower: bigint | 'infeasible';
  /** Some solution costs no more than this. It is missing if the proof shows no solution. */
  readonly upper: bigint | undefined;
}

/**
 * Checks the words after `conclusion`. The constraints hold for some optimal solution, unless that
 * costs `bestLogged` or more. So a lower bound that they imply counts up to `bestLogged`.
 */
export function conclude(
  statement: Statement,
  instance: Instance,
  bestLogged: bigint | undefined,
): Bounds {
  const { database, objective } = instance;
  const hinted = () => {
    statement.expect(':');
    return database.get(statement.id());
  };
  const expectContradiction = (): 'infeasible' => {
    if (!isContradiction(hinted())) reject('the hinted constraint is no contradiction');
    if (bestLogged !== undefined) reject('a solution was logged, so the formula is feasible');
    return 'infeasible';
  };

  if (statement.accept('NONE')) return { lower: 0n, upper: undefined };
  if (!objective) {
    if (statement.accept('UNSAT')) return { lower: expectContradiction(), upper: undefined };
    statement.expect('SAT', ':');
    return { lower: 0n, upper: costOf(statement.literals(), instance) };
  }

  statement.expect('BOUNDS');
  const lower = statement.accept('INF') ? expectContradiction() : statement.integer();
  if (lower !== 'infeasible') {
    if (!implies(hinted(), costAtLeast(objective, lower))) {
      reject(`the hinted constraint does not imply a cost of at least ${lower}`);
    }
    if (bestLogged !== undefined && lower > bestLogged) {
      reject(`a logged solution costs ${bestLogged}, which is below the bound ${lower}`);
    }
  }
  if (statement.accept('INF')) return { lower, upper: undefined };
  const upper = statement.integer();
  const reached = statement.accept(':') ? costOf(statement.literals(), instance) : bestLogged;
  if (reached === undefined || reached > upper) reject(`no solution shown costs ${upper} or less`);
  return { lower, upper };
}
