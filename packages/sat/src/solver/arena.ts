import { resized } from '@pincer/core';

// A clause is named by the index of its first literal. Its header lies just before that.
export const SIZE = -1;
/** Where the last search for a new watch ended, as an offset from the first literal. */
export const RESUME = -2;
/** The flags below, and above them the glue (LBD): the number of decision levels in the clause. */
export const INFO = -3;
export const HEADER = 3;

export const LEARNT = 1;
export const GARBAGE = 2;
export const VIVIFIED = 4;
const GLUE_SHIFT = 3;
const MAX_GLUE = 255;
/** The top bits hold the activity: it rises with each use in a conflict, and halves at a reduction. */
const ACTIVITY_SHIFT = 11;
const MAX_ACTIVITY = 2 ** 19 - 1;
export const ACTIVITY_BUMP = 256;

/** Clauses of at most this glue are kept for good. */
export const TIER1_GLUE = 2;
/** Clauses of at most this glue are kept while they are in use. */
export const TIER2_GLUE = 6;

/** A binary clause has no place in the arena, so one that is in conflict is copied here. */
export const BINARY_CONFLICT = HEADER;
export const FIRST_CLAUSE = BINARY_CONFLICT + 2 + HEADER;

export function glueOf(info: number): number {
  return (info >> GLUE_SHIFT) & MAX_GLUE;
}

export function activityOf(info: number): number {
  return info >> ACTIVITY_SHIFT;
}

/** The info of a learnt clause, with the other flags of `info`. */
export function learntInfo(info: number, glue: number, activity: number): number {
  const flags = (info & (GARBAGE | VIVIFIED)) | LEARNT;
  const glueBits = Math.min(glue, MAX_GLUE) << GLUE_SHIFT;
  return (Math.min(activity, MAX_ACTIVITY) << ACTIVITY_SHIFT) | glueBits | flags;
}

/** Every clause of three or more literals, end to end. The first two literals are watched. */
export class Arena {
  words: Int32Array = new Int32Array(256);
  /** The name that the next clause will get. */
  end = FIRST_CLAUSE;
  /** No learnt clause lies before this one. */
  firstLearnt = FIRST_CLAUSE;
  /** No garbage lies before this clause. It is −1 when there is none. */
  firstGarbage = -1;

  constructor() {
    this.words[BINARY_CONFLICT + SIZE] = 2;
  }

  reserve(extra: number): void {
    const needed = this.end + extra;
    if (needed > this.words.length) this.words = resized(this.words, 2 * needed);
  }

  add(literals: Int32Array, size: number, info: number, start = 0): number {
    this.reserve(size);
    const { words, end: clause } = this;
    words[clause + SIZE] = size;
    words[clause + RESUME] = 2;
    words[clause + INFO] = info;
    for (let i = 0; i < size; i++) words[clause + i] = literals[start + i];
    this.end = this.next(clause);
    if (info === 0 && this.firstLearnt === clause) this.firstLearnt = this.end;
    return clause;
  }

  next(clause: number): number {
    return clause + this.words[clause + SIZE] + HEADER;
  }

  discard(clause: number): void {
    this.words[clause + INFO] |= GARBAGE;
    if (this.firstGarbage < 0 || clause < this.firstGarbage) this.firstGarbage = clause;
  }
}
