import {
  type Assignment,
  type Context,
  isSpent,
  type Meter,
  PincerError,
  type Probabilities,
  type Relaxed,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';

/** Fixes the variables one at a time. */
export interface Fixer {
  readonly meter: Meter;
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

/** At the stage's limit, the variables that are still free take their likelier values. */
export function* fixAll(
  context: Context,
  probabilities: Float64Array,
  fixer: Fixer,
): Task<Assignment> {
  const assignment = new Uint8Array(probabilities.length);
  for (let i = 0; i < assignment.length; i++) assignment[i] = probabilities[i] > 0.5 ? 1 : 0;
  for (let free = assignment.length; free > 0 && !isSpent(context.remaining); ) {
    for (; free > 0 && !fixer.meter.add(0); free--) {
      const literal = fixer.fixNext();
      assignment[variableOf(literal)] = satisfyingValue(literal);
    }
    yield fixer.meter.take();
  }
  return assignment;
}
