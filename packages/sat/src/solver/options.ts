type ClauseListener = (literals: Int32Array, size: number) => void;

/** Intervals are in conflicts. Tests shrink them, so that a small formula meets every technique. */
export const DEFAULT_OPTIONS = {
  reduceInterval: 300,
  /** The unit of the stable mode's Luby sequence. */
  restartInterval: 2048,
  rephaseInterval: 2000,
  /** The length of the first focused turn, in the alternating mode. */
  modeInterval: 1000,
  /** Vivification follows each reduction in the focused mode, with this much work for each unit of search. */
  vivifyEffort: 0.1,
  /** Variable elimination first runs after this many conflicts, and then ever more rarely. */
  eliminateInterval: 200,
  /** It also waits for this much work, since an easy formula is solved before it would pay. */
  eliminateDelay: 25_000_000,
  /** The work of later rounds of elimination, for each unit of search. */
  eliminateEffort: 0.1,
  /** A backjump that would undo more assumed or implied literals is chronological instead. */
  chronoLimit: 200,
  /** What one analysis may spend on a propagator's explanations, beside a pass over the trail. */
  analysisWork: 500_000,
  /** Sees each derived clause. With no propagator, it follows by unit propagation. */
  onLearn: undefined as ClauseListener | undefined,
  /** Sees a clause that `onLearn` saw, when nothing derived later will need it. */
  onDelete: undefined as ClauseListener | undefined,
};

export type SolverOptions = Partial<typeof DEFAULT_OPTIONS>;
