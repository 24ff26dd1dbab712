import { type Context, type Formula, isSpent, Meter, negate, SLICE, type Task } from '@pincer/core';
import { ClauseStore, eliminateVariables } from '@pincer/sat';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { emptyLike, weightOf } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

const LONGEST_RESOLVENT = 20;

function* collect(store: ClauseStore, formula: Formula, proof?: SimplifyProof): Task<Formula> {
  const builder = emptyLike(formula);
  let buffer = new Int32Array(0);
  for (let clause = 0; clause < store.count; clause++) {
    const length = store.lengths[clause];
    if (clause % (SLICE / 10) === 0) yield SLICE;
    if (length === 0) continue;
    if (length > buffer.length) buffer = new Int32Array(length);
    for (let i = 0; i < length; i++) buffer[i] = store.literals[store.starts[clause] + i];
    if (store.isHard(clause)) {
      builder.addHard(buffer, length);
    } else {
      builder.addSoft(buffer, weightOf(formula, clause), length);
      proof?.noteSoft(clause, length, builder.softCount);
    }
  }
  const collected = builder.build(formula.objective);
  if (proof) yield* proof.follow(collected);
  return collected;
}

/** Subsumption and variable elimination in turn, until nothing changes or `budget` is spent. */
export function* eliminate(
  formula: Formula,
  stack: ReconstructionStack,
  context: Context,
  budget: number,
  proof?: SimplifyProof,
): Task<Formula> {
  const { literals, starts } = formula;
  const meter = new Meter();
  const store = new ClauseStore(formula.variableCount, meter, proof?.derive);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    store.load(literals, starts[clause], starts[clause + 1] - starts[clause]);
    if (meter.add(0)) yield meter.take();
  }
  yield* store.index(formula.hardCount);
  const counts = yield* eliminateVariables(store, {
    growth: 0,
    longestResolvent: LONGEST_RESOLVENT,
    onEliminate(rare) {
      for (let i = 0; i < store.listLengths[rare]; i++) {
        const clause = store.lists[store.listStarts[rare] + i];
        stack.push(rare, store.literals, store.starts[clause], store.lengths[clause]);
      }
      stack.fix(negate(rare));
    },
    isSpent: () => meter.total >= budget || isSpent(context.remaining),
  });
  context.note(counts);
  const { subsumed, strengthened, eliminated } = counts;
  return subsumed + strengthened + eliminated > 0 ? yield* collect(store, formula, proof) : formula;
}
