import { type Formula, negate, prepareOccurrences, type Task } from '@pincer/core';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { FALSE, identity, rewrite, TRUE } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

function hasHardUnit({ starts, hardCount }: Formula): boolean {
  for (let clause = 0; clause < hardCount; clause++) {
    if (starts[clause + 1] - starts[clause] === 1) return true;
  }
  return false;
}

/** Sets every literal that the hard clauses force. A conflict leaves an empty hard clause. */
export function* propagateUnits(
  formula: Formula,
  stack: ReconstructionStack,
  proof?: SimplifyProof,
): Task<Formula> {
  if (!hasHardUnit(formula)) return formula;
  const { starts, literals, hardCount } = formula;
  const occurrences = yield* prepareOccurrences(formula);
  const substitution = identity(formula.variableCount);
  const open = new Int32Array(hardCount);
  const queue = new Int32Array(formula.variableCount);
  let queued = 0;
  const forceLastOf = (clause: number): void => {
    let i = starts[clause];
    while (i < starts[clause + 1] && substitution[literals[i]] === FALSE) i++;
    if (i === starts[clause + 1] || substitution[literals[i]] === TRUE) return;
    substitution[literals[i]] = TRUE;
    substitution[negate(literals[i])] = FALSE;
    queue[queued++] = literals[i];
    stack.fix(literals[i]);
  };
  for (let clause = 0; clause < hardCount; clause++) {
    open[clause] = starts[clause + 1] - starts[clause];
    if (open[clause] === 1) forceLastOf(clause);
  }
  for (let next = 0; next < queued; next++) {
    const falsified = negate(queue[next]);
    for (let i = occurrences.starts[falsified]; i < occurrences.starts[falsified + 1]; i++) {
      const clause = occurrences.clauses[i];
      if (clause < hardCount && --open[clause] === 1) forceLastOf(clause);
    }
  }
  yield hardCount + queued;
  return yield* rewrite(formula, { substitution, proof });
}
