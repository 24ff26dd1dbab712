import { literalOf, negate, type Random, signOf, variableOf } from '@pincer/core';
import type { DenseState, Kernels } from '../kernels/kernels.js';
import type { Inequalities } from './inequalities.js';

/** A clique is taken if the square of its vectors' sum, which should reach 1, is below this. */
const MOST_SQUARE = 0.9;
/** The part of the tries that start from one random row, since a clique may hold no smaller one. */
const UNSEEDED = 0.15;

/**
 * Cliques of five or more are too many to scan. A try starts from a smaller one that is in use, adds
 * the literals that shorten its sum most, and then swaps each literal for the best in its place.
 * The product of that sum with each row's vector is kept in `weights`.
 */
export class CliqueSearch {
  private readonly literals: Int32Array;
  private square = 0;
  /** The literal, of a row outside the clique, that would shorten the sum most. */
  private best = -1;

  constructor(
    private readonly state: DenseState,
    private readonly kernels: Kernels,
    private readonly seeds: Inequalities,
    private readonly target: Inequalities,
  ) {
    this.literals = new Int32Array(target.order);
    state.candidates.fill(-1);
    for (let row = 0; row < state.size; row++) state.candidates[row] = row;
  }

  /** There must be more rows than a clique has. */
  tryOnce(random: Random): void {
    const { literals, seeds, target } = this;
    const { candidates, weights } = this.state;
    const isSeeded = seeds.count > 0 && random.float() >= UNSEEDED;
    const first = seeds.order * random.below(seeds.count);
    weights.fill(0);
    this.square = 0;
    this.best = literalOf(random.below(this.state.size));
    for (let place = 0; place < target.order; place++) {
      this.put(place, isSeeded && place < seeds.order ? seeds.literals[first + place] : this.best);
    }
    for (let place = 0; place < target.order; place++) {
      candidates[variableOf(literals[place])] = variableOf(literals[place]);
      this.addVector(negate(literals[place]));
      this.put(place, this.best);
    }
    if (this.square < MOST_SQUARE) target.add(literals, 0, 0);
    for (const literal of literals) candidates[variableOf(literal)] = variableOf(literal);
  }

  private put(place: number, literal: number): void {
    this.literals[place] = literal;
    this.state.candidates[variableOf(literal)] = -1;
    this.addVector(literal);
  }

  private addVector(literal: number): void {
    const { weights } = this.state;
    this.square += 1 + 2 * signOf(literal) * weights[variableOf(literal)];
    const row = this.kernels.addProducts(this.state, variableOf(literal), signOf(literal));
    this.best = literalOf(row, weights[row] > 0);
  }
}
