import {
  type Assignment,
  isTrue,
  literalOf,
  type OptionSchemas,
  type OptionsOf,
  PincerError,
  type Problem,
  type Random,
  shuffle,
} from '@pincer/core';

export interface Generated {
  readonly problem: Problem;
  /** An assignment of the formula that satisfies every clause, where the family plants one. */
  readonly planted?: Assignment;
}

export interface Family {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionSchemas;
}

export interface Maker<Schemas extends OptionSchemas = OptionSchemas> extends Family {
  readonly options: Schemas;
  make(options: OptionsOf<Schemas>, random: Random): Generated;
}

const SEED = {
  type: 'integer',
  default: 1,
  help: 'The same seed gives the same instance.',
} as const;

export function defineFamily<const Schemas extends OptionSchemas>(maker: Maker<Schemas>): Maker {
  return { ...maker, options: { ...maker.options, seed: SEED } } as Maker;
}

export function demand(condition: boolean, family: string, need: string): void {
  if (!condition) throw new PincerError('usage', `${family}: ${need}.`);
}

const MOST_LITERALS = 200_000_000;

export function demandSize(family: string, literals: number): void {
  demand(literals <= MOST_LITERALS, family, `the limit is ${MOST_LITERALS} literals`);
}

export function randomAssignment(variables: number, random: Random): Assignment {
  return new Uint8Array(variables).map(() => random.below(2));
}

export function randomLiteral(variable: number, random: Random): number {
  return literalOf(variable, random.below(2) === 1);
}

export function permutation(count: number, random: Random): Int32Array {
  const numbers = new Int32Array(count).map((_, i) => i);
  return shuffle(numbers, random);
}

/** `count` different numbers below `range`, each set as likely as any other (Floyd's method). */
export function sample(count: number, range: number, random: Random): number[] {
  const chosen = new Set<number>();
  for (let top = range - count; top < range; top++) {
    const pick = random.below(top + 1);
    chosen.add(chosen.has(pick) ? top : pick);
  }
  return [...chosen];
}

/** Draws until the clause is one that `solution`, if there is one, satisfies. */
export function drawSatisfied(draw: () => number[], solution: Assignment | undefined): number[] {
  for (;;) {
    const clause = draw();
    if (!solution || clause.some((literal) => isTrue(solution, literal))) return clause;
  }
}
