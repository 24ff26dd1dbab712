/** How the walk behaves for a while. No one setting suits all formulas, so it takes turns. */
export interface Tactic {
  /** The chance that an escape flips a random variable of its clause, rather than the best. */
  readonly noise: number;
  /** A variable rests for one flip after its own, and for fewer than this many more. */
  readonly extraRest: number;
  /** How many false soft clauses are raised at a local minimum, and by how much. */
  readonly raiseCount: number;
  readonly raiseStep: number;
  /** The local minima between two fadings of those raises. */
  readonly fadePeriod: number;
}

export const TACTICS_WITH_HARD_CLAUSES: readonly Tactic[] = [
  { noise: 0.1, extraRest: 0, raiseCount: 0, raiseStep: 1, fadePeriod: 5 },
  { noise: 0.1, extraRest: 0, raiseCount: 100, raiseStep: 1, fadePeriod: 50 },
  { noise: 0.02, extraRest: 4, raiseCount: 0, raiseStep: 1, fadePeriod: 5 },
  { noise: 0.3, extraRest: 0, raiseCount: 0, raiseStep: 1, fadePeriod: 5 },
];

export const TACTICS_WITHOUT_HARD_CLAUSES: readonly Tactic[] = [
  { noise: 0.02, extraRest: 0, raiseCount: 1, raiseStep: 0.3, fadePeriod: 30 },
  { noise: 0.05, extraRest: 10, raiseCount: 1, raiseStep: 0.15, fadePeriod: 10 },
  { noise: 0.02, extraRest: 0, raiseCount: 10, raiseStep: 0.2, fadePeriod: 10 },
];
