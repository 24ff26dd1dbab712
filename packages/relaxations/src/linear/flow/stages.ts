import {
  type Context,
  type Formula,
  isNegated,
  isSpent,
  negate,
  type Probabilities,
  type Services,
  type Task,
  variableOf,
} from '@pincer/core';
import { DualBound } from '../dual-bound.js';
import { handOver } from '../expected.js';
import { runLpStage } from './lp-stage.js';
import { reverseByMaximumFlow } from './max-flow.js';
import { type LiteralSet, WorkingCopy } from './working-copy.js';

// Hori and Asano, "Practical Performances of Approximation Algorithms for MAX SAT", state the
// guarantees of these two algorithms but not their steps. The stages here are a reconstruction.

export interface Variant {
  readonly isRefined: boolean;
  /** The probability of a weak literal. */
  readonly middle: number;
  /** The longest clause that stage 2 splits off. A gate has one literal fewer at most. */
  readonly longestSplit: number;
}

const STRONG_PROBABILITY = 0.75;

/** Whether a 2-clause is an implication between two literals of the set. */
function isInside({ starts, literals }: Formula, clause: number, set: LiteralSet): boolean {
  const first = literals[starts[clause]];
  const second = literals[starts[clause] + 1];
  return Boolean((set[negate(first)] && set[second]) || (set[negate(second)] && set[first]));
}

/** Whether no variable of a 2-clause has a literal in the set. */
function isOutside({ starts, literals }: Formula, clause: number, set: LiteralSet): boolean {
  const touches = (literal: number): number => set[literal] + set[negate(literal)];
  return touches(literals[starts[clause]]) + touches(literals[starts[clause] + 1]) === 0;
}

export function* relaxByFlows(
  context: Context,
  services: Services,
  variant: Variant,
): Task<Probabilities> {
  const { isRefined, middle, longestSplit } = variant;
  const longestGate = longestSplit - 1;
  const bound = new DualBound(context);
  const { formula } = bound;
  const copy = yield* WorkingCopy.of(formula);

  yield* reverseByMaximumFlow(context, copy);
  // As multipliers, the amounts reversed prove half of the unit weight that they used up.
  yield* bound.prove(copy.multipliers());
  let isComplete = !isSpent(context.remaining);
  let strong = yield* copy.strongLiterals();

  const isGate = (clause: number): boolean =>
    copy.gateOutput(clause, strong, longestGate) !== undefined;
  function* stage(isEligible: (clause: number, length: number) => boolean): Task {
    isComplete &&= yield* runLpStage(context, services, copy, isEligible);
    strong = yield* copy.strongLiterals();
  }

  yield* stage((clause, length) =>
    length === 2
      ? isInside(formula, clause, strong)
      : length <= longestSplit && copy.countNegating(clause, strong) === length,
  );
  const strongAfterStage2 = strong;
  yield* stage((clause, length) =>
    length === 2
      ? isInside(formula, clause, strong) || isOutside(formula, clause, strong)
      : isGate(clause),
  );
  if (isRefined) {
    const weak = yield* copy.weakLiterals(strong, longestGate);
    const isMixed = (clause: number): boolean =>
      copy.countNegating(clause, strong) === 1 && copy.countNegating(clause, weak) === 2;
    yield* stage((clause, length) =>
      length === 2
        ? isInside(formula, clause, strong) || isInside(formula, clause, weak)
        : isGate(clause) || (length === 3 && isMixed(clause)),
    );
  }

  const probabilities = new Float64Array(formula.variableCount).fill(0.5);
  const favour = (set: LiteralSet, chance: number): void => {
    for (let literal = 0; literal < set.length; literal++) {
      if (set[literal])
        probabilities[variableOf(literal)] = isNegated(literal) ? 1 - chance : chance;
    }
  };
  favour(yield* copy.weakLiterals(strong, longestGate), middle);
  if (!isRefined) favour(strongAfterStage2, middle);
  favour(strong, STRONG_PROBABILITY);
  context.note({ complete: Number(isComplete) });
  return yield* handOver(context, probabilities);
}
