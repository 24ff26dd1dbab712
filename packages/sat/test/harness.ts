import { createRandom, isTrue, literalOf, negate, type Random, type Task } from '@pincer/core';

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

/** Random gates over a few inputs, with some clauses on top: most variables can be eliminated. */
export function circuitClauses(random: Random, inputs: number, variables: number): number[][] {
  const clauses: number[][] = [];
  for (let variable = inputs; variable < variables; variable++) {
    const x = literalOf(variable, random.below(2) === 0);
    const [a, b, c] = drawLiterals(random, variable, 3);
    const [notX, notA, notB, notC] = [x, a, b, c].map(negate);
    const gates = [
      [
        [x, notA],
        [notX, a],
      ],
      [
        [x, notA, notB],
        [notX, a],
        [notX, b],
      ],
      [
        [x, notA, notB, notC],
        [notX, a],
        [notX, b],
        [notX, c],
      ],
      [
        [x, a, notB],
        [x, notA, b],
        [notX, a, b],
        [notX, notA, notB],
      ],
      [
        [x, notA, notB],
        [x, a, notC],
        [notX, notA, b],
        [notX, a, c],
      ],
    ];
    // A gate with a clause missing must not pass for a definition.
    clauses.push(...gates[random.below(gates.length)].filter(() => random.below(30) > 0));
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
  eliminateInterval: 1,
  eliminateDelay: 0,
  eliminateEffort: 10,
  chronoLimit: 2,
};
