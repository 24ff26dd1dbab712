import { type Formula, isNegated, type Vectors, variableOf } from '@pincer/core';

/** The angle between the vectors of two literals. A negated literal has the opposite vector. */
function angleBetween({ vectors, rank }: Vectors, first: number, second: number): number {
  const left = variableOf(first) * rank;
  const right = variableOf(second) * rank;
  let product = 0;
  let leftSquare = 0;
  let rightSquare = 0;
  for (let k = 0; k < rank; k++) {
    product += vectors[left + k] * vectors[right + k];
    leftSquare += vectors[left + k] * vectors[left + k];
    rightSquare += vectors[right + k] * vectors[right + k];
  }
  // Near ±1 the arc cosine would magnify the single-precision error in the lengths.
  const cosine = Math.max(-1, Math.min(1, product / Math.sqrt(leftSquare * rightSquare)));
  return Math.acos(isNegated(first) === isNegated(second) ? cosine : -cosine);
}

/**
 * The chance that a random hyperplane leaves a clause of one or two literals false: that they both
 * fall on the side of `falsehood`. Two vectors are parted with chance angle ÷ π, and when three are
 * not all on one side, exactly two of their pairs are parted.
 */
export function chanceOfFalse(
  { starts, literals }: Formula,
  clause: number,
  relaxed: Vectors,
  falsehood: number,
): number {
  const first = literals[starts[clause]];
  const last = literals[starts[clause + 1] - 1];
  const angles =
    angleBetween(relaxed, first, last) +
    angleBetween(relaxed, first, falsehood) +
    angleBetween(relaxed, last, falsehood);
  return 1 - angles / (2 * Math.PI);
}
