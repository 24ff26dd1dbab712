import {
  type Assignment,
  type Context,
  type Formula,
  Incumbent,
  type Random,
  shapeOf,
} from '@pincer/core';

/** Below this, every sum that a search forms of the quarters in a quadratic form is exact. */
const EXACT_COSTS = 2n ** 49n;

/** A value of +1 or −1 for each variable of a quadratic form, with its cost. */
export interface Configuration {
  readonly signs: Int8Array;
  readonly cost: number;
}

export function declinesUnlessQuadratic(formula: Formula): string | undefined {
  if (shapeOf(formula).isQuadratic) return undefined;
  return 'it needs soft clauses of one or two literals, and no hard clauses';
}

export function randomSigns(count: number, random: Random): Int8Array {
  const signs = new Int8Array(count);
  for (let i = 0; i < count; i++) signs[i] = random.bits() < 0 ? -1 : 1;
  return signs;
}

export function signsOf(assignment: Assignment): Int8Array {
  return new Int8Array(assignment).map((value) => 2 * value - 1);
}

/** The start that was given, or else the run's best solution, or else a random one. */
export function firstSigns(
  { formula, random, best }: Context,
  start: Assignment | undefined = best?.assignment,
): Int8Array {
  return start ? signsOf(start) : randomSigns(formula.variableCount, random);
}

export function incumbentFor(context: Context): Incumbent {
  const { softWeight, constant } = context.formula;
  return new Incumbent(context, softWeight + constant < EXACT_COSTS);
}

export function offerIfBetter(incumbent: Incumbent, { signs, cost }: Configuration): void {
  if (cost >= incumbent.cost) return;
  const values = new Uint8Array(signs.length);
  for (let i = 0; i < signs.length; i++) values[i] = signs[i] > 0 ? 1 : 0;
  incumbent.keep(values, cost);
  incumbent.offer();
}
