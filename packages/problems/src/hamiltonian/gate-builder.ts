import { type Assignment, FormulaBuilder, literalOf, negate, variableOf } from '@pincer/core';
import { satisfies } from '../clauses/exact-clauses.js';

/** Up to this many literals, a clause for each pair is smaller than a tree of new variables. */
const PAIRWISE = 6;

/** Hard clauses with helper variables whose values follow from the variables before them. */
export class GateBuilder {
  readonly builder = new FormulaBuilder();
  private readonly gates: { readonly output: number; readonly inputs: Int32Array }[] = [];

  /** Returns the first of `count` new variables. */
  addVariables(count: number): number {
    const first = this.builder.variableCount;
    this.builder.ensureVariables(first + count);
    return first;
  }

  /** A literal that is true exactly when one of `inputs` is. */
  anyOf(inputs: readonly number[]): number {
    if (inputs.length === 1) return inputs[0];
    const output = literalOf(this.addVariables(1));
    for (const input of inputs) this.builder.addHard([negate(input), output]);
    this.builder.addHard([...inputs, negate(output)]);
    this.gates.push({ output, inputs: Int32Array.from(inputs) });
    return output;
  }

  /** The commander encoding of Klieber and Kwon. */
  exactlyOne(literals: readonly number[]): void {
    this.builder.addHard(literals);
    let level = literals;
    while (level.length > PAIRWISE) {
      const commanders: number[] = [];
      for (let start = 0; start < level.length; start += PAIRWISE) {
        const group = level.slice(start, start + PAIRWISE);
        this.atMostOne(group);
        commanders.push(this.anyOf(group));
      }
      level = commanders;
    }
    this.atMostOne(level);
  }

  /** Clause by clause, with no new variables. Does nothing for a long list, so it is only a hint. */
  hintExactlyTwo(literals: readonly number[]): void {
    if (literals.length > PAIRWISE) return;
    for (const [i, literal] of literals.entries()) {
      this.builder.addHard(literals.filter((other) => other !== literal));
      this.atMostOne(literals.slice(i + 1), [negate(literal)]);
    }
  }

  /** Sets the helper variables from the others. */
  complete(assignment: Assignment): Assignment {
    for (const { output, inputs } of this.gates) {
      assignment[variableOf(output)] = satisfies(assignment, inputs) ? 1 : 0;
    }
    return assignment;
  }

  private atMostOne(literals: readonly number[], unless: readonly number[] = []): void {
    for (const [i, literal] of literals.entries()) {
      for (const other of literals.slice(i + 1)) {
        this.builder.addHard([...unless, negate(literal), negate(other)]);
      }
    }
  }
}
