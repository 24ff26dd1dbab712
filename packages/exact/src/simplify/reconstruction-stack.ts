import { type Assignment, isTrue, satisfyingValue, variableOf, withRoom } from '@pincer/core';

/**
 * The way back from a simplified formula: the clauses that were taken out, each with a witness
 * literal. Replayed from last to first, making the witness true wherever a clause is false, they
 * turn a solution of the simplified formula into one of the original (Järvisalo, Heule and Biere,
 * "Inprocessing Rules").
 */
export class ReconstructionStack {
  /** Each entry is the clause's literals, then its witness, then its length. */
  private entries: Int32Array = new Int32Array(64);
  private size = 0;
  /** Pairs of a literal that was set false, and the one that takes its place. */
  private readonly replacements: number[] = [];

  push(witness: number, literals: ArrayLike<number>, start: number, length: number): void {
    this.entries = withRoom(this.entries, this.size + length + 2);
    for (let i = 0; i < length; i++) this.entries[this.size++] = literals[start + i];
    this.entries[this.size++] = witness;
    this.entries[this.size++] = length;
  }

  /** An empty clause is always false, so its witness is always set. */
  fix(literal: number): void {
    this.push(literal, this.entries, 0, 0);
  }

  /** Solutions with the first literal are cut off, but each has a twin with the second instead. */
  replace(literal: number, other: number): void {
    this.replacements.push(literal, other);
  }

  /** The way forth: the twin of an original solution that was cut off, or else the solution itself. */
  twinOf(assignment: Assignment): Assignment {
    const { replacements } = this;
    const twin = replacements.length > 0 ? assignment.slice() : assignment;
    for (let i = 0; i < replacements.length; i += 2) {
      const other = replacements[i + 1];
      if (isTrue(twin, replacements[i])) twin[variableOf(other)] = satisfyingValue(other);
    }
    return twin;
  }

  reconstruct(assignment: Assignment): void {
    const { entries } = this;
    for (let end = this.size; end > 0; ) {
      const witness = entries[end - 2];
      const start = end - 2 - entries[end - 1];
      let i = start;
      while (i < end - 2 && !isTrue(assignment, entries[i])) i++;
      if (i === end - 2) assignment[variableOf(witness)] = satisfyingValue(witness);
      end = start;
    }
  }
}
