/** Intervals are in conflicts. Tests shrink them, so that a small formula meets every technique. */
export const DEFAULT_OPTIONS = {
  reduceInterval: 300,
  /** The unit of the stable mode's Luby sequence. */
  restartInterval: 512,
  rephaseInterval: 2000,
  /** The length of the first focused turn, in the alternating mode. */
  modeInterval: 1000,
  /** Vivification follows each reduction, with this much work for each unit of search. */
  vivifyEffort: 0.1,
  /** A backjump that would undo more assumed or implied literals is chronological instead. */
  chronoLimit: 200,
  /** What one analysis may spend on a propagator's explanations, beside a pass over the trail. */
  analysisWork: 500_000,
  /** Sees each learnt or vivified clause. With no propagator, it follows by unit propagation. */
  onLearn: (_literals: Int32Array, _size: number): void => {},
  /** Sees a clause that `onLearn` saw, when nothing derived later will need it. */
  onDelete: (_literals: Int32Array, _size: number): void => {},
};

export type SolverOptions = Partial<typeof DEFAULT_OPTIONS>;
