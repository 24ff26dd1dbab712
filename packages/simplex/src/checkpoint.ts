import type { SimplexState } from './state.js';

type Numbers = Float64Array | Int32Array | Int8Array;

function arraysOf(state: SimplexState): Numbers[] {
  const { values, reduced, moves, positions, weights, basics, duals, infeasibilities } = state;
  return [values, reduced, moves, positions, weights, basics, duals, infeasibilities];
}

/** A copy of a solved state, to come back to after a trial such as strong branching. */
export class Checkpoint {
  private copies: Numbers[] = [];
  private objective = 0;
  private updateCount = 0;
  private factorizations = 0;

  constructor(private readonly state: SimplexState) {}

  save(factorizations: number): void {
    const { state } = this;
    this.copies = arraysOf(state).map((items, i) => {
      if (this.copies[i]?.length !== items.length) return items.slice();
      this.copies[i].set(items);
      return this.copies[i];
    });
    this.objective = state.objective;
    this.updateCount = state.factors.updateCount;
    this.factorizations = state.isStale ? -1 : factorizations;
    state.steps += 200 + state.variableCount;
  }

  restore(factorizations: number): void {
    const { state } = this;
    for (const [i, items] of arraysOf(state).entries()) items.set(this.copies[i]);
    state.objective = this.objective;
    state.pending.fill(0);
    state.hasPending = false;
    if (factorizations === this.factorizations) state.factors.undoUpdates(this.updateCount);
    else state.isStale = true;
    state.steps += 200 + state.variableCount;
  }
}
