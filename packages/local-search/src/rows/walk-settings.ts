/** The settings of one try. */
export interface WalkSettings {
  /** The most moves in a compound move. */
  readonly depth: number;
  /** How many moves are compared to repair a row, and at most how many to lower the cost. */
  readonly samples: number;
  readonly costSamples: number;
  /** How many compound moves must fail before a row gains weight. */
  readonly tries: number;
  /** The most steps for which a column stays tabu. */
  readonly tenure: number;
  /** The share of the steps that work on the cost while rows are violated. */
  readonly costShare: number;
  /** The share of their weight that all rows lose at a bump. */
  readonly decay: number;
  /** How fast the cost gains weight at a solution that is no better, and at such a non-solution. */
  readonly pressure: number;
  readonly eagerness: number;
  /** How fast the cost loses weight at a point that is cheap enough, but no solution. */
  readonly easing: number;
  /** The chance of a random repair at a bump. */
  readonly noise: number;
}

const BASE: WalkSettings = {
  depth: 8,
  samples: 100,
  costSamples: 10,
  tries: 2,
  tenure: 3,
  costShare: 0.4,
  decay: 1e-4,
  pressure: 0.005,
  eagerness: 0.0005,
  easing: 0.001,
  noise: 0.005,
};

export const WALK_SETTINGS: WalkSettings[] = [
  BASE,
  { ...BASE, depth: 1, tries: 1 },
  { ...BASE, depth: 40, tries: 6 },
];
