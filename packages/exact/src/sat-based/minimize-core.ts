import type { Task } from '@pincer/core';
import { type AnyOracle, heaviestFirst } from './oracle.js';

const CONFLICTS_PER_TRY = 500;
/** A try that meets no conflict for this long is heading for a model, which would only cost time. */
const CALM_DECISIONS = 30;

/**
 * Deletion-based core minimisation, until `budget` work is spent. The lightest literals go
 * first, since the lightest that stays decides how far the bound rises. Each refutation also
 * drops the literals that it did not use, which does the job of core trimming.
 */
export function* minimizeCore(
  oracle: Pick<AnyOracle, 'solver' | 'softs' | 'meter' | 'solve'>,
  core: number[],
  budget: number,
  conflicts: number = CONFLICTS_PER_TRY,
): Task<number[]> {
  const { solver, softs, meter } = oracle;
  const stopAt = meter.total + budget;
  let untried = heaviestFirst(softs, core);
  let needed: number[] = [];
  while (untried.length > 0 && untried.length + needed.length > 1 && meter.total < stopAt) {
    const candidate = untried.pop() as number;
    const limits = { conflicts, decisions: CALM_DECISIONS, work: stopAt - meter.total };
    if ((yield* oracle.solve(untried.concat(needed), limits)) === 'unsatisfiable') {
      const smaller = new Set(solver.core);
      untried = untried.filter((literal) => smaller.has(literal));
      needed = needed.filter((literal) => smaller.has(literal));
      meter.add(10 * smaller.size);
    } else {
      needed.push(candidate);
    }
  }
  const kept = new Set(untried.concat(needed));
  return core.filter((literal) => kept.has(literal));
}
