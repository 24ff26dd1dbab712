import { literalOf, negate, type Task } from '@pincer/core';
import type { ClauseStore } from './clause-store.js';
import { Resolver } from './resolve.js';
import { Subsumer } from './subsume.js';

/** Variables are tried in waves, those with the fewest pairs of clauses first. */
const PAIRS_BY_WAVE = [2, 4, 6, 9, 12, 16, 24, 36, 64, 128, Infinity, Infinity, Infinity, Infinity];

export interface EliminationOptions {
  /** The variables that must stay. */
  readonly frozen?: Uint8Array;
  /** How many more resolvents than clauses a variable may have. */
  readonly growth: number;
  readonly longestResolvent: number;
  /** Sees the rarer literal of a variable that is about to go. Its lists still hold its clauses. */
  onEliminate(rare: number): void;
  /** Asked between slices of work. */
  isSpent(): boolean;
}

/**
 * Subsumption and bounded variable elimination in turn (Eén and Biere, "Effective Preprocessing in
 * SAT through Variable and Clause Elimination"), and the pure literal rule.
 */
export function* eliminateVariables(
  store: ClauseStore,
  options: EliminationOptions,
): Task<{ subsumed: number; strengthened: number; eliminated: number }> {
  const { variableCount, meter, fresh, touched } = store;
  const subsumer = new Subsumer(store);
  const resolver = new Resolver(store, options.growth, options.longestResolvent);
  let eliminated = 0;
  let nextVariable = 0;
  let wave = 0;

  const removeAll = (literal: number): void => {
    const start = store.listStarts[literal];
    for (let i = start; i < start + store.listLengths[literal]; i++) store.remove(store.lists[i]);
  };
  const tryVariable = (variable: number): void => {
    if (!touched[variable] || options.frozen?.[variable]) return;
    const pairs = store.tidy(literalOf(variable)) * store.tidy(literalOf(variable, true));
    if (pairs > PAIRS_BY_WAVE[wave]) return;
    const rare = resolver.tryResolve(variable);
    if (rare >= 0) {
      options.onEliminate(rare);
      removeAll(rare);
      removeAll(negate(rare));
      eliminated++;
    }
    touched[variable] = 0;
  };
  const workOneSlice = (): void => {
    while (wave < PAIRS_BY_WAVE.length && !meter.add(1)) {
      if (fresh.size > 0) {
        subsumer.subsumeWith(fresh.items[--fresh.size]);
      } else if (nextVariable < variableCount) {
        tryVariable(nextVariable++);
      } else {
        nextVariable = 0;
        wave++;
      }
    }
  };
  while (wave < PAIRS_BY_WAVE.length && !options.isSpent()) {
    workOneSlice();
    yield meter.take();
  }
  return { subsumed: subsumer.removed, strengthened: subsumer.strengthened, eliminated };
}
