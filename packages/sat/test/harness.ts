import { createRandom, isTrue, literalOf, type Random, type Task } from '@pincer/core';

export function finish<Value>(task: Task<Value>): Value {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

export function drawLiterals(random: Random, variables: number, count: number): number[] {
  return Array.from({ length: count }, () => random.below(2 * variables));
}

export function* assignments(variables: number): Generator<Uint8Array> {
  for (let bits = 0; bits < 2 ** variables; bits++) {
    yield Uint8Array.from({ length: variables }, (_, variable) => (bits >> variable) & 1);
  }
}

export function literalsOf(assignment: Uint8Array): number[] {
  return [...assignment].map((value, variable) => literalOf(variable, value === 0));
}

/** Random clauses of three literals that a hidden assignment satisfies. */
export function plantedClauses(seed: number, variables: number, count: number): number[][] {
  const random = createRandom(seed);
  const hidden = Uint8Array.from({ length: variables }, () => random.below(2));
  const clauses: number[][] = [];
  while (clauses.length < count) {
    const clause = drawLiterals(random, variables, 3);
    const holding = clause.filter((literal) => isTrue(hidden, literal)).length;
    // The complement satisfies them too, so that the signs give no hint.
    if (holding === 1 || holding === 2) clauses.push(clause);
  }
  return clauses;
}

/** Options under which a few dozen conflicts meet every technique. */
export const SHORT_INTERVALS = {
  reduceInterval: 4,
  restartInterval: 3,
  rephaseInterval: 10,
  modeInterval: 10,
  vivifyEffort: 2,
  chronoLimit: 2,
};
