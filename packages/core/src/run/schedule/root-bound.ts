import { type Bounder, FREE, type SearchNode } from '../../contracts/bounder.js';
import type { Context } from '../../contracts/context.js';
import { coarsen } from '../../formula/coarsen.js';
import { sizeOf } from '../../formula/formula.js';
import type { Task } from '../../tasks/task.js';

/** What a bounder does as a stage: it bounds the node at which nothing is assigned. */
export function* proveRootBound(bounder: Bounder, context: Context): Task {
  const { formula, unit } = coarsen(context.formula);
  const node: SearchNode = {
    formula,
    values: new Int8Array(formula.variableCount).fill(FREE),
    trail: new Int32Array(formula.variableCount),
    size: 0,
    cost: Number(formula.constant),
    rounded: unit > 1n,
  };
  const beyondAll = formula.constant + formula.softWeight + 1n;
  const cutoff = Number(context.best ? (context.best.cost + unit - 1n) / unit : beyondAll);
  const prove = (bound: number): void => {
    if (Math.min(bound, cutoff) >= beyondAll && !context.best) context.prove('infeasible');
    else if (bound > 0) {
      context.prove(BigInt(Math.ceil(Math.min(bound, cutoff))) * unit, context.best?.cost);
    }
  };
  const nodeBound = bounder.open(context, node);
  try {
    const cheap = nodeBound.bound(cutoff);
    prove(cheap);
    yield nodeBound.work ?? sizeOf(formula);
    if (nodeBound.tighten && cheap < cutoff) prove(yield* nodeBound.tighten(cutoff));
  } finally {
    nodeBound.close?.();
  }
}
