import { NO_CLAUSE, PROPAGATED } from '../kernel/layout.js';
import type { State } from './state.js';

/** Propagates clauses and then the external propagator, once. Returns a false clause or `NO_CLAUSE`. */
export function propagateStep(state: State, steps: number): number {
  const conflict = propagateClauses(state, steps);
  const { external, reason } = state;
  if (!external || conflict !== NO_CLAUSE || !state.isPropagated) return conflict;
  reason.clause.size = 0;
  const outcome = external.propagate(reason.clause);
  state.isUnfinished = outcome === 'unfinished';
  return outcome === 'conflict' ? reason.storeConflict() : NO_CLAUSE;
}

/** Propagates to a fixpoint or a conflict, after which the caller must release the reasons. */
export function propagate(state: State): number {
  for (;;) {
    const conflict = propagateStep(state, state.variableCount);
    if (conflict !== NO_CLAUSE || state.isAtFixpoint) return conflict;
  }
}

/** Unit propagation, which pauses after `steps` literals. Returns a false clause or `NO_CLAUSE`. */
export function propagateClauses(state: State, steps: number): number {
  const pauseAt = state.registers[PROPAGATED] + steps;
  let conflict = NO_CLAUSE;
  // The kernel also pauses when the pool of watches is full.
  while (conflict === NO_CLAUSE && !state.isPropagated && state.registers[PROPAGATED] < pauseAt) {
    state.reserveWords(0);
    conflict = state.kernel.propagate(pauseAt - state.registers[PROPAGATED]);
    state.countWork();
  }
  return conflict;
}
