import { createRandom, type Formula, FormulaBuilder, literalOf, type Random } from '@pincer/core';

/** `mixed` spans many magnitudes. `huge` passes 2^53, with weights that doubles cannot tell apart. */
export type WeightKind = 'unit' | 'small' | 'mixed' | 'huge';

/** Whatever is left out is drawn from the seed. */
export interface FormulaTraits {
  readonly variables?: number;
  readonly hard?: number;
  readonly soft?: number;
  readonly longest?: number;
  readonly weights?: WeightKind;
}

const WEIGHT_KINDS: readonly WeightKind[] = ['unit', 'small', 'small', 'mixed', 'huge'];

function drawWeight(kind: WeightKind, random: Random): bigint {
  const small = BigInt(1 + random.below(9));
  if (kind === 'unit') return 1n;
  if (kind === 'small') return small;
  if (kind === 'mixed') return small * 10n ** BigInt(random.below(7));
  return random.below(4) === 0 ? small : (BigInt(1 + random.below(3)) << 55n) + small;
}

/** A small seeded formula, with the odd empty soft clause, tautology and repeated literal. */
export function randomFormula(seed: number, traits: FormulaTraits = {}): Formula {
  const random = createRandom(seed);
  const {
    variables = 1 + random.below(10),
    hard = random.below(2) * random.below(3 * variables),
    soft = random.below(6 * variables),
    longest = 2 + random.below(3),
    weights = WEIGHT_KINDS[random.below(WEIGHT_KINDS.length)],
  } = traits;
  const drawClause = (unitOdds: number): number[] => {
    const isUnit = longest === 1 || random.below(unitOdds) === 0;
    const length = isUnit ? 1 : 2 + random.below(longest - 1);
    return Array.from({ length }, () => literalOf(random.below(variables), random.below(2) === 1));
  };
  const builder = new FormulaBuilder(variables);
  for (let i = 0; i < hard; i++) builder.addHard(drawClause(25));
  for (let i = 0; i < soft; i++) {
    builder.addSoft(random.below(60) === 0 ? [] : drawClause(4), drawWeight(weights, random));
  }
  return builder.build();
}
