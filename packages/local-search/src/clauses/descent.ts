import {
  type Assignment,
  type Context,
  type Formula,
  Incumbent,
  prepareOccurrences,
  type Task,
} from '@pincer/core';
import { randomize } from './random-assignment.js';
import { ScoredState } from './scored-state.js';

/** Scores below this are exact, so every move truly gains and every descent ends. */
const GREATEST_TOTAL = 2 ** 51;

/** A hard clause outweighs all soft ones. Weights are scaled down only if they would not fit. */
function setPenalties(formula: Formula, penalties: Float64Array): void {
  const { hardCount, clauseCount, weights, softWeight } = formula;
  const scale = Math.min(1, GREATEST_TOTAL / (hardCount + 1) / Number(softWeight + 1n));
  let softTotal = 0;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    penalties[clause] = Math.ceil(scale * weights[clause]);
    softTotal += penalties[clause];
  }
  penalties.fill(softTotal + 1, 0, hardCount);
}

export function* search(
  context: Context,
  complements: boolean,
  start?: Assignment,
): Task<Assignment> {
  const { formula, random } = context;
  yield* prepareOccurrences(formula);
  const state = new ScoredState(formula);
  const incumbent = new Incumbent(context);
  const next = start ?? randomize(new Uint8Array(formula.variableCount), random);
  let starts = 0;
  const report = (): void => {
    context.note({ steps: starts + state.flips, starts, flips: state.flips });
    state.meter.add(incumbent.offer());
  };
  setPenalties(formula, state.penalties);
  for (;;) {
    yield* state.load(next);
    starts++;
    incumbent.noteJump();
    for (;;) {
      const { cost } = state.falsified;
      if (cost < incumbent.cost) incumbent.keep(state.values, cost);
      if (cost <= formula.constant) {
        report();
        return incumbent.assignment;
      }
      if (state.meter.add(0)) {
        report();
        yield state.meter.take();
      }
      const variable = state.steepest(random);
      if (variable < 0) break;
      state.flip(variable);
      incumbent.noteFlip(variable);
    }
    // A limit may end the search while the next start is loading.
    report();
    if (complements && starts % 2 === 1) {
      for (let variable = 0; variable < next.length; variable++) {
        next[variable] = 1 - state.values[variable];
      }
    } else randomize(next, random);
  }
}
