/** How the walk behaves for a while. No one setting suits all formulas, so it takes turns. */
export interface WalkSettings {
  /** The random walk probability: that an escape flips any variable of its clause, not the best. */
  readonly noise: number;
  /** A variable is tabu for one flip after its own, and for fewer than this many more. */
  readonly tabuTenure: number;
  /** How many false soft clauses are raised at a local minimum, and by how much. */
  readonly raiseCount: number;
  readonly raiseStep: number;
  /** The local minima between two smoothings of those raises. */
  readonly smoothingPeriod: number;
}

export const SETTINGS_WITH_HARD_CLAUSES: readonly WalkSettings[] = [
  { noise: 0.1, tabuTenure: 0, raiseCount: 0, raiseStep: 1, smoothingPeriod: 5 },
  { noise: 0.1, tabuTenure: 0, raiseCount: 100, raiseStep: 1, smoothingPeriod: 50 },
  { noise: 0.02, tabuTenure: 4, raiseCount: 0, raiseStep: 1, smoothingPeriod: 5 },
  { noise: 0.3, tabuTenure: 0, raiseCount: 0, raiseStep: 1, smoothingPeriod: 5 },
];

export const SETTINGS_WITHOUT_HARD_CLAUSES: readonly WalkSettings[] = [
  { noise: 0.02, tabuTenure: 0, raiseCount: 1, raiseStep: 0.3, smoothingPeriod: 30 },
  { noise: 0.05, tabuTenure: 10, raiseCount: 1, raiseStep: 0.15, smoothingPeriod: 10 },
  { noise: 0.02, tabuTenure: 0, raiseCount: 10, raiseStep: 0.2, smoothingPeriod: 10 },
  { noise: 0.02, tabuTenure: 0, raiseCount: 1, raiseStep: 0.1, smoothingPeriod: 300 },
];
