import type { Task } from '@pincer/core';
import { heaviestFirst, type Oracle } from './oracle.js';

const CONFLICTS_PER_TRY = 500;

/**
 * Deletion-based core minimisation, until `budget` work is spent. The lightest literals go
 * first, since the lightest that stays decides how far the bound rises.
 */
export function* minimizeCore(oracle: Oracle, core: number[], budget: number): Task<number[]> {
  const { solver, softs } = oracle;
  const stopAt = solver.work + budget;
  let untried = heaviestFirst(softs, core);
  let needed: number[] = [];
  while (untried.length > 0 && untried.length + needed.length > 1 && solver.work < stopAt) {
    const candidate = untried.pop() as number;
    const limits = { conflicts: CONFLICTS_PER_TRY, work: stopAt - solver.work };
    if ((yield* oracle.solve(untried.concat(needed), limits)) === 'unsatisfiable') {
      const smaller = new Set(solver.core);
      untried = untried.filter((literal) => smaller.has(literal));
      needed = needed.filter((literal) => smaller.has(literal));
      solver.charge(10 * smaller.size);
    } else {
      needed.push(candidate);
    }
  }
  const kept = new Set(untried.concat(needed));
  return core.filter((literal) => kept.has(literal));
}
