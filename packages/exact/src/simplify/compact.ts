import { type Formula, literalOf, type Simplified, type Task, variableOf } from '@pincer/core';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { emptyLike, rewrite } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

/** Numbers the variables that are left from 0, and links the result to the original formula. */
export function* compact(
  formula: Formula,
  stack: ReconstructionStack,
  proof?: SimplifyProof,
): Task<Simplified> {
  const { variableCount, literals } = formula;
  const isUsed = new Uint8Array(variableCount);
  for (let i = 0; i < literals.length; i++) isUsed[variableOf(literals[i])] = 1;
  const substitution = new Int32Array(2 * variableCount);
  const originals = new Int32Array(variableCount);
  let kept = 0;
  for (let variable = 0; variable < variableCount; variable++) {
    if (!isUsed[variable]) continue;
    substitution[literalOf(variable)] = literalOf(kept);
    substitution[literalOf(variable, true)] = literalOf(kept, true);
    originals[kept++] = variable;
  }
  const simplified: Simplified = {
    formula: yield* rewrite(formula, { substitution, into: emptyLike(formula, kept) }),
    link: {
      kind: 'equivalent',
      // Every cost that was taken out is in the new formula's constant.
      offset: 0n,
      lift(assignment) {
        const lifted = new Uint8Array(variableCount);
        for (let i = 0; i < kept; i++) lifted[originals[i]] = assignment[i];
        stack.reconstruct(lifted);
        return lifted;
      },
      lower(assignment) {
        const lowered = new Uint8Array(kept);
        const twin = stack.twinOf(assignment);
        for (let i = 0; i < kept; i++) lowered[i] = twin[originals[i]];
        return lowered;
      },
    },
  };
  proof?.handOver(simplified, originals.subarray(0, kept));
  return simplified;
}
