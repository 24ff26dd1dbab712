import { type Formula, isNegated, shapeOf } from '@pincer/core';

/** What the default pipeline is chosen by. */
export interface Traits {
  /** Hard clauses, and soft ones that outweigh all the lighter ones together. */
  readonly rules: number;
  /** The other clauses. */
  readonly wishes: number;
  /** The part of the wishes that have one literal. */
  readonly unitWishes: number;
  readonly hasEqualWishes: boolean;
  /** The part of the rules that have two literals, or literals of one sign. */
  readonly linearRules: number;
}

/** The weight from which soft clauses stand for hard ones. */
function ruleWeightOf(formula: Formula): number {
  const { heaviest, lightest } = shapeOf(formula);
  if (heaviest === lightest) return Infinity;
  let lighter = 0;
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    if (formula.weights[clause] < heaviest) lighter += formula.weights[clause];
  }
  return heaviest > lighter ? heaviest : Infinity;
}

export function traitsOf(formula: Formula): Traits {
  const { starts, literals, weights, clauseCount } = formula;
  const ruleWeight = ruleWeightOf(formula);
  let rules = 0;
  let unitWishes = 0;
  let linearRules = 0;
  let heaviestWish = 0;
  for (let clause = 0; clause < clauseCount; clause++) {
    const length = starts[clause + 1] - starts[clause];
    if (weights[clause] < ruleWeight) {
      if (length === 1) unitWishes++;
      heaviestWish = Math.max(heaviestWish, weights[clause]);
      continue;
    }
    let negated = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) if (isNegated(literals[i])) negated++;
    rules++;
    if (length <= 2 || negated === 0 || negated === length) linearRules++;
  }
  const wishes = clauseCount - rules;
  return {
    rules,
    wishes,
    unitWishes: unitWishes / Math.max(1, wishes),
    hasEqualWishes: heaviestWish === shapeOf(formula).lightest,
    linearRules: linearRules / Math.max(1, rules),
  };
}
