import { type Assignment, type Formula, formulaOf } from '@pincer/core';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';

/** Unless one of the literals is true, the cycle steps from u to v, or either way, or not from u to v. */
export interface Tie {
  readonly u: number;
  readonly v: number;
  readonly unless: readonly number[];
  readonly step: 'forward' | 'either' | 'not forward';
}

/** Hard clauses whose models are the Hamiltonian cycles. A cycle lists each vertex once. */
export interface Encoded {
  readonly formula: Formula;
  /** With the steps known, these lead to a model by propagation. Unset if nothing is left to choose. */
  readonly ties?: Iterable<Tie>;
  cycleOf(model: Assignment): number[];
  /** The cycle must start at vertex 0. */
  modelOf(cycle: readonly number[]): Assignment;
}

export function checkSize(encoding: string, literals: number): void {
  if (literals <= LIMITS.encodedLiterals) return;
  const advice = encoding === 'successor' ? '' : ': use the encoding successor';
  fail(
    `the ${encoding} encoding of this graph needs about ${literals.toPrecision(2)} literals, ` +
      `and the limit is ${LIMITS.encodedLiterals}${advice}`,
  );
}

/** For a graph that is known to have only this cycle, or none. */
export function settled(cycle: readonly number[] | undefined): Encoded {
  return {
    formula: formulaOf({ hard: cycle ? [[1]] : [[1], [-1]] }),
    cycleOf: () => [...(cycle ?? [])],
    modelOf: () => Uint8Array.of(1),
  };
}
