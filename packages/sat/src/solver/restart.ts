import type { State } from './state.js';

/** `focused` restarts often and suits refutations. `stable` rarely does, and suits models. */
export type SearchMode = 'focused' | 'stable' | 'alternating';

const FAST_SMOOTHING = 1 / 32;
const SLOW_SMOOTHING = 1 / 4096;
const RESTART_MARGIN = 1.1;
const MIN_INTERVAL = 4;
/** The stable mode's turns are this many times as long as the focused mode's. */
const STABLE_BIAS = 3;

/**
 * Focused: moving averages of glue (Biere and Fröhlich, "Evaluating CDCL Restart Schemes"). Stable:
 * the Luby sequence. The modes alternate as in Oh, "Between SAT and UNSAT".
 */
export class RestartPolicy {
  restartedAt = 0;
  private fastGlue = 0;
  private slowGlue = 0;
  private samples = 0;
  /** Knuth's reluctant doubling: `lubyRun` goes through 1, 1, 2, 1, 1, 2, 4 and so on. */
  private lubyIndex = 1;
  private lubyRun = 1;
  private turns = 0;
  private firstTurnWork = 0;
  private switchAtWork = 0;

  constructor(
    private readonly state: State,
    public mode: SearchMode,
  ) {
    this.setMode(mode);
  }

  setMode(mode: SearchMode): void {
    this.mode = mode;
    this.state.setStable(mode === 'stable');
  }

  updateGlue(glue: number): void {
    const evenShare = 1 / ++this.samples;
    this.fastGlue += (glue - this.fastGlue) * Math.max(FAST_SMOOTHING, evenShare);
    this.slowGlue += (glue - this.slowGlue) * Math.max(SLOW_SMOOTHING, evenShare);
  }

  isRestartDue(): boolean {
    const run = this.state.conflicts - this.restartedAt;
    if (this.state.isStable) return run >= this.state.options.restartInterval * this.lubyRun;
    return run >= MIN_INTERVAL && this.fastGlue > RESTART_MARGIN * this.slowGlue;
  }

  noteRestart(): void {
    this.restartedAt = this.state.conflicts;
    if (!this.state.isStable) return;
    const isLastRun = (this.lubyIndex & -this.lubyIndex) === this.lubyRun;
    if (isLastRun) this.lubyIndex++;
    this.lubyRun = isLastRun ? 1 : 2 * this.lubyRun;
  }

  /** The modes take turns of growing length. Returns whether it switched. */
  switchModeIfDue(): boolean {
    const { state } = this;
    if (this.mode !== 'alternating' || state.conflicts < state.options.modeInterval) return false;
    if (state.meter.total < this.switchAtWork) return false;
    if (this.turns++ === 0) this.firstTurnWork = state.meter.total;
    state.setStable(!state.isStable);
    const bias = state.isStable ? STABLE_BIAS : 1;
    this.switchAtWork =
      state.meter.total + bias * this.firstTurnWork * Math.ceil(this.turns / 2) ** 2;
    return true;
  }
}
