import {
  type Assignment,
  type Context,
  type Formula,
  Incumbent,
  prepareQuadraticForm,
  type QuadraticForm,
  type Random,
  shapeOf,
  type Task,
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

/** The signs are those of `start`, or else of the run's best solution, or else random. */
export function* setUp(
  context: Context,
  start?: Assignment,
): Task<{ form: QuadraticForm; signs: Int8Array; incumbent: Incumbent }> {
  const { formula, random } = context;
  const form = (yield* prepareQuadraticForm(formula)) as QuadraticForm;
  const first = start ?? context.best?.assignment;
  const signs = first ? signsOf(first) : randomSigns(formula.variableCount, random);
  const hasExactCosts = formula.softWeight + formula.constant < EXACT_COSTS;
  return { form, signs, incumbent: new Incumbent(context, hasExactCosts) };
}

export function offerIfBetter(incumbent: Incumbent, { signs, cost }: Configuration): void {
  if (cost >= incumbent.cost) return;
  const values = new Uint8Array(signs.length);
  for (let i = 0; i < signs.length; i++) values[i] = signs[i] > 0 ? 1 : 0;
  incumbent.keep(values, cost);
  incumbent.offer();
}
