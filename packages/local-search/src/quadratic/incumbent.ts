import {
  type Assignment,
  type Context,
  type Formula,
  type QuadraticForm,
  quadraticFormOf,
  shapeOf,
} from '@pincer/core';
import { type Configuration, randomSigns } from './spins.js';

/** Below this, every sum that a search forms of the quarters in a quadratic form is exact. */
const EXACT_COSTS = 2n ** 49n;

export function declinesUnlessQuadratic(formula: Formula): string | undefined {
  if (shapeOf(formula).isQuadratic) return undefined;
  return 'it needs soft clauses of one or two literals, and no hard clauses';
}

/** The best configuration that one search has found, and its link to the board. */
export class Incumbent implements Configuration {
  readonly form: QuadraticForm;
  readonly signs: Int8Array;
  cost = Infinity;
  private readonly assignment: Assignment;
  private readonly isExact: boolean;

  /** Until the first `propose`, it holds the start: the one given, the board's, or a random one. */
  constructor(
    private readonly context: Context,
    start: Assignment | undefined = context.best?.assignment,
  ) {
    const { formula, random } = context;
    this.form = quadraticFormOf(formula) as QuadraticForm;
    this.signs = start
      ? new Int8Array(start).map((value) => 2 * value - 1)
      : randomSigns(formula.variableCount, random);
    this.assignment = new Uint8Array(formula.variableCount);
    this.isExact = formula.softWeight + formula.constant < EXACT_COSTS;
  }

  /** Keeps and offers a configuration, if it is the best so far. */
  propose({ signs, cost }: Configuration): void {
    if (cost >= this.cost) return;
    this.cost = cost;
    this.signs.set(signs);
    for (let i = 0; i < signs.length; i++) this.assignment[i] = signs[i] > 0 ? 1 : 0;
    this.context.offer(this.assignment, this.isExact ? cost : undefined);
  }
}
