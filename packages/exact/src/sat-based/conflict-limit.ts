import type { Task } from '@pincer/core';
import type { Answer } from '@pincer/sat';
import type { Oracle } from './oracle.js';

const GROWTH = 1.5;
const MOST_GROWTH = 20;

/** Makes calls under a conflict limit that grows while they reach it, and shrinks while they don't. */
export class ConflictLimit {
  private conflicts: number;

  constructor(
    private readonly oracle: Oracle,
    private readonly least: number,
  ) {
    this.conflicts = least;
  }

  *solve(assumptions: readonly number[]): Task<Answer> {
    const { conflicts, least } = this;
    const answer = yield* this.oracle.solve(assumptions, { conflicts });
    this.conflicts =
      answer === 'unknown'
        ? Math.min(conflicts * GROWTH, least * MOST_GROWTH)
        : Math.max(conflicts / Math.sqrt(GROWTH), least);
    return answer;
  }
}
