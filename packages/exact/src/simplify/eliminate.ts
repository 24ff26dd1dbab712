import {
  type Context,
  type Formula,
  isSpent,
  literalOf,
  prepareOccurrences,
  SLICE,
  type Task,
} from '@pincer/core';
import { ClauseStore } from './clause-store.js';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { Resolver } from './resolve.js';
import { emptyLike, weightOf } from './rewrite.js';
import { Subsumer } from './subsume.js';

/** Variables are tried in waves, those with the fewest pairs of clauses first. */
const PAIRS_BY_WAVE = [2, 6, 16, 50, Infinity, Infinity, Infinity];

function* collect(store: ClauseStore, formula: Formula): Task<Formula> {
  const builder = emptyLike(formula);
  let buffer = new Int32Array(0);
  for (let clause = 0; clause < store.count; clause++) {
    const length = store.lengths[clause];
    if (clause % (SLICE / 10) === 0) yield SLICE;
    if (length === 0) continue;
    if (length > buffer.length) buffer = new Int32Array(length);
    for (let i = 0; i < length; i++) buffer[i] = store.literals[store.starts[clause] + i];
    if (store.isHard(clause)) builder.addHard(buffer, length);
    else builder.addSoft(buffer, weightOf(formula, clause), length);
  }
  return builder.build(formula.objective);
}

/** Subsumption and variable elimination in turn, until nothing changes or `budget` is spent. */
export function* eliminate(
  formula: Formula,
  stack: ReconstructionStack,
  context: Context,
  budget: number,
): Task<Formula> {
  const { variableCount } = formula;
  yield* prepareOccurrences(formula);
  const store = new ClauseStore(formula);
  const subsumer = new Subsumer(store, variableCount);
  const resolver = new Resolver(store, stack, variableCount);
  let nextClause = 0;
  let nextVariable = 0;
  let wave = 0;

  const workOneSlice = (): void => {
    while (wave < PAIRS_BY_WAVE.length && !store.meter.add(0)) {
      if (nextClause < store.count) {
        subsumer.subsumeWith(nextClause++);
      } else if (nextVariable === variableCount) {
        nextVariable = 0;
        wave++;
      } else {
        const variable = nextVariable++;
        store.meter.add(1);
        if (!store.touched[variable]) continue;
        const pairs = store.tidy(literalOf(variable)) * store.tidy(literalOf(variable, true));
        if (pairs > PAIRS_BY_WAVE[wave]) continue;
        store.touched[variable] = 0;
        resolver.tryEliminate(variable);
      }
    }
  };
  while (wave < PAIRS_BY_WAVE.length && store.meter.total < budget) {
    workOneSlice();
    yield store.meter.take();
    if (isSpent(context.remaining)) break;
  }
  const { removed: subsumed, strengthened } = subsumer;
  const { eliminated } = resolver;
  context.note({ subsumed, strengthened, eliminated });
  return subsumed + strengthened + eliminated > 0 ? yield* collect(store, formula) : formula;
}
