import {
  exactWeight,
  type Formula,
  FormulaBuilder,
  literalOf,
  type Meter,
  type Task,
} from '@pincer/core';

/** The first attempt is at the optimum, with work enough for an easy part. */
const FIRST_WORK_PER_LITERAL = 500;
const LEAST_FIRST_WORK = 1e6;
/** Each depth is chosen to take this many times the work of the one before. */
const GROWTH = 6;
const FIRST_STEP = 0.2;

/** One run of the exact oracle on one part. */
export interface Attempt {
  /** The fraction of the best known cost that is to be proved. 1 asks for the optimum. */
  readonly depth: number;
  readonly work: number;
}

/**
 * Iterative deepening for one part. A depth-first search that is stopped has proved little more
 * than its root bound, but its work falls exponentially with its cutoff. So a hard part is proved
 * up to rising fractions of its cost, at little more than the work of the last proof (Sarkar,
 * Chakrabarti, Ghose and De Sarkar, "Reducing reexpansions in iterative-deepening search by
 * controlling cutoff bounds"). Nothing here depends on the run's limits.
 */
export class Deepening {
  private allowance: number;
  /** The greatest depth proved, and the work that it took. Unset while the optimum is in reach. */
  private reached: Attempt | undefined;
  private step = FIRST_STEP;

  constructor(formula: Formula) {
    this.allowance = Math.max(LEAST_FIRST_WORK, FIRST_WORK_PER_LITERAL * formula.literals.length);
  }

  /** From now on, every attempt is at the optimum, with no allowance. */
  end(): void {
    this.allowance = Infinity;
  }

  next(mayCap: boolean): Attempt {
    const { reached, allowance: work } = this;
    if (!mayCap || !reached || work === Infinity) return { depth: 1, work };
    // Even steps, so that the last is not a short one that repeats most of the work before it.
    const steps = Math.round((1 - reached.depth) / this.step);
    return { depth: steps > 1 ? reached.depth + (1 - reached.depth) / steps : 1, work };
  }

  /** An attempt proved this depth, with this work. */
  succeed(depth: number, work: number): void {
    const { reached } = this;
    if (reached && reached.work > 0 && depth < 1) {
      const exponent = Math.log(Math.max(work / reached.work, Math.sqrt(GROWTH)));
      this.step = ((depth - reached.depth) * Math.log(GROWTH)) / exponent;
    }
    this.reached = depth < 1 ? { depth, work } : undefined;
    this.allowance = Math.max(this.allowance, GROWTH ** 2 * work);
  }

  /** An attempt ran out of work, when it had proved this depth. */
  fail(depth: number): void {
    if (this.reached) this.step /= 2;
    if (depth >= (this.reached?.depth ?? 0)) this.reached = { depth, work: 0 };
    this.allowance *= GROWTH;
  }
}

/**
 * Adds a last variable that satisfies every soft clause, at a cost of `cap`. No assignment costs
 * more with it false than it did, so any bound on the result holds for the formula. A search that
 * starts with it true has `cap` as its cutoff.
 */
export function* capped(formula: Formula, cap: bigint, meter: Meter): Task<Formula> {
  const { variableCount, starts, literals, hardCount, clauseCount } = formula;
  const builder = new FormulaBuilder(variableCount + 1);
  for (let clause = 0; clause < clauseCount; clause++) {
    const own = Array.from(literals.subarray(starts[clause], starts[clause + 1]));
    if (clause < hardCount) builder.addHard(own);
    else builder.addSoft([...own, literalOf(variableCount)], exactWeight(formula, clause));
    if (meter.add(20 + 3 * own.length)) yield meter.take();
  }
  builder.addSoft([], formula.constant);
  builder.addSoft([literalOf(variableCount, true)], cap);
  return builder.build();
}
