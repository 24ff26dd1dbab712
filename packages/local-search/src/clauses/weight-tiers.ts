import { derivedView, type Formula, shapeOf } from '@pincer/core';

const GAP = 4;
const MAGNITUDES = 65;

/** In rising order, the soft weights that are at least `GAP` times every lighter one. */
const tiersOf = derivedView((formula: Formula): number[] => {
  const { lightest, heaviest } = shapeOf(formula);
  if (heaviest < GAP * lightest) return [];
  const least = new Float64Array(MAGNITUDES).fill(Infinity);
  const greatest = new Float64Array(MAGNITUDES);
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    const weight = formula.weights[clause];
    const magnitude = Math.floor(Math.log2(weight));
    least[magnitude] = Math.min(least[magnitude], weight);
    greatest[magnitude] = Math.max(greatest[magnitude], weight);
  }
  const tiers: number[] = [];
  let below = Infinity;
  for (let magnitude = 0; magnitude < MAGNITUDES; magnitude++) {
    if (greatest[magnitude] === 0) continue;
    if (least[magnitude] >= GAP * below) tiers.push(least[magnitude]);
    below = greatest[magnitude];
  }
  return tiers;
});

/**
 * The weight from which soft clauses are best searched as hard ones, once a solution costs `cost`.
 * No better solution is lost, since each of those clauses alone costs more. Without a gap in the
 * weights they stay soft: they then stand for no constraint, and the search does better that way.
 */
export function hardWeightAt(formula: Formula, cost: number): number {
  if (cost === Infinity) return Infinity;
  return tiersOf(formula).find((weight) => weight > cost) ?? Infinity;
}
