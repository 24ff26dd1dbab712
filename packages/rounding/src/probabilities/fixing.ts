import {
  type Assignment,
  type Context,
  PincerError,
  type Probabilities,
  type Relaxed,
  SLICE,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';

/** Fixes the variables one at a time. */
export interface Fixer {
  /** All the work done so far. */
  readonly work: number;
  /** Fixes one more variable, and returns its true literal. */
  fixNext(): number;
}

/** Checks what a relaxation handed over, since it may be a third party's. */
export function probabilitiesOf(context: Context, relaxed: Relaxed): Float64Array {
  const { probabilities } = relaxed as Probabilities;
  const { variableCount } = context.formula;
  if (probabilities?.length !== variableCount) {
    throw new PincerError(
      'usage',
      `Rounding needs ${variableCount} probabilities, but was handed ${probabilities?.length}.`,
    );
  }
  for (let variable = 0; variable < variableCount; variable++) {
    if (probabilities[variable] >= 0 && probabilities[variable] <= 1) continue;
    throw new PincerError(
      'usage',
      `The probability of variable ${variable + 1} is ${probabilities[variable]}, not 0 to 1.`,
    );
  }
  return probabilities;
}

export function isSpent({ remaining }: Context): boolean {
  return remaining.work <= 0 || remaining.seconds <= 0;
}

/** At the stage's limit, the variables that are still free take their likelier values. */
export function* fixAll(
  context: Context,
  probabilities: Float64Array,
  fixer: Fixer,
): Task<Assignment> {
  const assignment = new Uint8Array(probabilities.length);
  for (let i = 0; i < assignment.length; i++) assignment[i] = probabilities[i] > 0.5 ? 1 : 0;
  let free = assignment.length;
  const fixSome = (): number => {
    const before = fixer.work;
    for (; free > 0 && fixer.work < before + SLICE; free--) {
      const literal = fixer.fixNext();
      assignment[variableOf(literal)] = satisfyingValue(literal);
    }
    return fixer.work - before;
  };
  while (free > 0 && !isSpent(context)) yield fixSome();
  return assignment;
}
