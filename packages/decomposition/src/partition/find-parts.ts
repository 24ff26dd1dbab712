import type { PartitionContext, Task } from '@pincer/core';
import { concentrate } from './concentration.js';
import { partitionMultilevel } from './multilevel.js';
import { countShared } from './sharing.js';

/** With a smaller part of the variables shared, bisection has found real structure. */
const DENSE_SHARING = 0.2;

export function* findParts(
  context: PartitionContext,
  parts: number,
  imbalance: number,
  { tries, sweeps }: { readonly tries: number; readonly sweeps: number },
): Task<Int32Array> {
  const { formula, random } = context;
  const largest = Math.ceil(((1 + imbalance) * formula.clauseCount) / parts);
  let partOf = yield* partitionMultilevel(formula, { parts, largest, tries }, random);
  let shared = yield* countShared(formula, partOf);
  if (sweeps > 0 && shared > DENSE_SHARING * formula.variableCount) {
    partOf = yield* concentrate(formula, partOf, { parts, largest, sweeps }, random);
    shared = yield* countShared(formula, partOf);
  }
  context.note({ shared });
  return partOf;
}
