import { negate } from '@pincer/core';
import type { ClauseStore } from './clause-store.js';

/** A clause whose every variable is more common than this is not worth trying, but for a unit. */
const MOST_CANDIDATES = 400;
const NONE = -1;

/** Subsumption and self-subsuming resolution by hard clauses, on hard and soft ones alike. */
export class Subsumer {
  removed = 0;
  strengthened = 0;
  private readonly marks: Uint8Array;

  constructor(private readonly store: ClauseStore) {
    this.marks = new Uint8Array(2 * store.variableCount);
  }

  /** Removes the clauses that contain this one, and shortens those that do but for one sign. */
  subsumeWith(clause: number): void {
    const { store, marks } = this;
    const { literals, listLengths } = store;
    const start = store.starts[clause];
    const end = start + store.lengths[clause];
    store.meter.add(4 + end - start);
    if (start === end || !store.isHard(clause)) return;
    let rarest = NONE;
    let fewest = end - start === 1 ? Infinity : MOST_CANDIDATES;
    for (let i = start; i < end; i++) {
      const candidates = listLengths[literals[i]] + listLengths[negate(literals[i])];
      if (candidates >= fewest) continue;
      fewest = candidates;
      rarest = literals[i];
    }
    if (rarest === NONE) return;
    for (let i = start; i < end; i++) marks[literals[i]] = 1;
    this.scan(clause, rarest);
    this.scan(clause, negate(rarest));
    for (let i = start; i < end; i++) marks[literals[i]] = 0;
  }

  /** Goes backwards, since strengthening moves the list's last entry into the gap. */
  private scan(clause: number, literal: number): void {
    const { store } = this;
    const { lists, lengths, signatures } = store;
    const start = store.listStarts[literal];
    store.meter.add(store.listLengths[literal]);
    for (let i = start + store.listLengths[literal] - 1; i >= start; i--) {
      const other = lists[i];
      if ((signatures[clause] & ~signatures[other]) !== 0) continue;
      if (other !== clause && lengths[other] >= lengths[clause])
        this.compare(lengths[clause], other);
    }
  }

  private compare(markedCount: number, other: number): void {
    const { store, marks } = this;
    const start = store.starts[other];
    const length = store.lengths[other];
    let shared = 0;
    let opposite = NONE;
    for (let i = start; i < start + length; i++) {
      const literal = store.literals[i];
      if (marks[literal]) shared++;
      else if (marks[negate(literal)]) opposite = literal;
    }
    store.meter.add(length);
    if (shared === markedCount) {
      store.remove(other);
      this.removed++;
    } else if (shared === markedCount - 1 && opposite !== NONE && length > 1) {
      // Wherever the hard clause holds, the other is true with this literal only if it is without.
      store.strengthen(other, opposite);
      this.strengthened++;
    }
  }
}
