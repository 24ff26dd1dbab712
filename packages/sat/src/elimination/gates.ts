import { negate } from '@pincer/core';
import type { ClauseStore } from './clause-store.js';

/** If-then-else gates are sought only among this many clauses of a literal. */
const MOST_TERNARY = 12;

/**
 * Finds clauses that define a variable, and moves them to the front of its two occurrence lists.
 * Then only resolvents of one defining clause with one other clause are needed: the rest follow.
 */
export class GateFinder {
  /** How many clauses at the front of the list of the pivot, and of its negation, are the gate. */
  pivotCount = 0;
  negationCount = 0;
  private readonly marks: Uint8Array;

  constructor(private readonly store: ClauseStore) {
    this.marks = new Uint8Array(2 * store.variableCount);
  }

  /** The pivot's two lists must be tidy. */
  find(pivot: number): boolean {
    const inputs = this.findAnd(pivot);
    if (inputs > 0) return this.report(1, inputs);
    const negatedInputs = this.findAnd(negate(pivot));
    if (negatedInputs > 0) return this.report(negatedInputs, 1);
    return this.findIfThenElse(pivot) ? this.report(2, 2) : this.report(0, 0);
  }

  private report(pivotCount: number, negationCount: number): boolean {
    this.pivotCount = pivotCount;
    this.negationCount = negationCount;
    return pivotCount > 0;
  }

  /** Looks for `output = AND(inputs)`, and counts the inputs. One input makes an equivalence. */
  private findAnd(output: number): number {
    const { store, marks } = this;
    const { lists, literals, starts, lengths } = store;
    const negation = negate(output);
    this.markImplied(negation, 1);
    let base = -1;
    const first = store.listStarts[output];
    for (let i = first; i < first + store.listLengths[output]; i++) {
      const end = starts[lists[i]] + lengths[lists[i]];
      let j = starts[lists[i]];
      while (j < end && (literals[j] === output || marks[negate(literals[j])] !== 0)) j++;
      if (j === end && (base < 0 || lengths[lists[i]] < lengths[lists[base]])) base = i;
    }
    this.markImplied(negation, 0);
    if (base < 0) return 0;
    const clause = lists[base];
    this.swap(base, first);
    let inputs = 0;
    for (let j = starts[clause]; j < starts[clause] + lengths[clause]; j++) {
      if (literals[j] !== output) marks[negate(literals[j])] = 1;
    }
    const start = store.listStarts[negation];
    for (let i = start; i < start + store.listLengths[negation]; i++) {
      if (lengths[lists[i]] !== 2) continue;
      const input = this.partner(lists[i], negation);
      if (marks[input] === 0) continue;
      marks[input] = 0;
      this.swap(i, start + inputs++);
    }
    return inputs;
  }

  private markImplied(literal: number, mark: number): void {
    const { lists, lengths, listStarts, listLengths, meter } = this.store;
    for (let i = listStarts[literal]; i < listStarts[literal] + listLengths[literal]; i++) {
      if (lengths[lists[i]] === 2) this.marks[this.partner(lists[i], literal)] = mark;
    }
    meter.add(2 * listLengths[literal]);
  }

  /** Looks for (x, c, t), (x, ¬c, e), (¬x, c, ¬t) and (¬x, ¬c, ¬e). Exclusive-or is one case. */
  private findIfThenElse(output: number): boolean {
    const { store } = this;
    const { lists, literals, starts, lengths } = store;
    const negation = negate(output);
    const first = store.listStarts[output];
    if (Math.min(store.listLengths[output], store.listLengths[negation]) > MOST_TERNARY)
      return false;
    const end = first + store.listLengths[output];
    for (let i = first; i < end; i++) {
      if (lengths[lists[i]] !== 3) continue;
      for (let k = starts[lists[i]]; k < starts[lists[i]] + 3; k++) {
        const condition = literals[k];
        if (condition === output) continue;
        const thenPlace = this.findMirror(lists[i], output, condition);
        if (thenPlace < 0) continue;
        for (let j = i + 1; j < end; j++) {
          if (!this.isTernaryWith(lists[j], negate(condition))) continue;
          const elsePlace = this.findMirror(lists[j], output, negate(condition));
          if (elsePlace < 0) continue;
          this.swap(i, first);
          this.swap(j, first + 1);
          const start = store.listStarts[negation];
          this.swap(Math.min(thenPlace, elsePlace), start);
          this.swap(Math.max(thenPlace, elsePlace), start + 1);
          return true;
        }
      }
    }
    return false;
  }

  /** For the clause (x, c, t), the place of (¬x, c, ¬t) in the list of ¬x, or −1. */
  private findMirror(clause: number, output: number, condition: number): number {
    const { lists, literals, starts, listStarts, listLengths, meter } = this.store;
    const branch = this.partner(clause, output) ^ literals[starts[clause] + 2] ^ condition;
    const start = listStarts[negate(output)];
    meter.add(2 * listLengths[negate(output)]);
    for (let i = start; i < start + listLengths[negate(output)]; i++) {
      const other = lists[i];
      if (this.isTernaryWith(other, condition) && this.isTernaryWith(other, negate(branch)))
        return i;
    }
    return -1;
  }

  private isTernaryWith(clause: number, literal: number): boolean {
    const { literals, starts, lengths } = this.store;
    const i = starts[clause];
    if (lengths[clause] !== 3) return false;
    return literals[i] === literal || literals[i + 1] === literal || literals[i + 2] === literal;
  }

  /** Of a binary clause, the literal other than this one. */
  private partner(clause: number, literal: number): number {
    const { literals, starts } = this.store;
    return literals[starts[clause]] ^ literals[starts[clause] + 1] ^ literal;
  }

  private swap(place: number, other: number): void {
    const { lists } = this.store;
    const clause = lists[place];
    lists[place] = lists[other];
    lists[other] = clause;
  }
}
