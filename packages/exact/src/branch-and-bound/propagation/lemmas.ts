import { withRoom } from '@pincer/core';

/** A reason of this value or less is a lemma: the one stored at `FIRST_LEMMA − reason`. */
const FIRST_LEMMA = -2;

/**
 * The reasons of literals whose opposites failed. A lemma is a set of clauses, and the true
 * literals (its premises) with which they imply the literal. All are lists within `items`.
 */
export class Lemmas {
  items: Int32Array = new Int32Array(64);
  private end = 0;

  clear(): void {
    this.end = 0;
  }

  /** Returns the reason that stands for the new lemma, which has room for so many premises. */
  add(clauses: Int32Array, clauseCount: number, mostPremises: number): number {
    const start = this.end;
    this.items = withRoom(this.items, start + 2 + clauseCount + mostPremises);
    this.end += 2;
    for (let i = 0; i < clauseCount; i++) this.items[this.end++] = clauses[i];
    this.items[start] = this.end;
    this.items[start + 1] = this.end;
    return FIRST_LEMMA - start;
  }

  /** Only the latest lemma can take more premises. */
  addPremise(lemma: number, literal: number): void {
    this.items[this.end++] = literal;
    this.items[FIRST_LEMMA - lemma + 1] = this.end;
  }

  clausesStart(lemma: number): number {
    return FIRST_LEMMA - lemma + 2;
  }

  /** Also where its clauses end. */
  premisesStart(lemma: number): number {
    return this.items[FIRST_LEMMA - lemma];
  }

  premisesEnd(lemma: number): number {
    return this.items[FIRST_LEMMA - lemma + 1];
  }

  /** The least weight among the clauses of a reason, be it a clause or a lemma. */
  strengthOf(reason: number, weights: Float64Array): number {
    if (reason >= 0) return weights[reason];
    let least = Infinity;
    for (let i = this.clausesStart(reason), end = this.premisesStart(reason); i < end; i++) {
      if (weights[this.items[i]] < least) least = weights[this.items[i]];
    }
    return least;
  }
}
