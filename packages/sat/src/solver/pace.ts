import type { State } from './state.js';

/** `focused` restarts often and suits refutations. `stable` rarely does, and suits models. */
export type SearchMode = 'focused' | 'stable' | 'alternating';

const FAST_SMOOTHING = 1 / 32;
const SLOW_SMOOTHING = 1 / 4096;
const RESTART_MARGIN = 1.1;
const LEAST_RUN = 4;
const LUBY_UNIT = 512;
const FIRST_PHASE_CONFLICTS = 1000;
/** The stable mode's turns are this many times as long as the focused mode's. */
const STABLE_BIAS = 3;

/** Says when to restart, and when to change between the focused and the stable mode. */
export class Pace {
  private fastGlue = 0;
  private slowGlue = 0;
  private samples = 0;
  private restartedAt = 0;
  /** Knuth's reluctant doubling: `lubyRun` goes through 1, 1, 2, 1, 1, 2, 4 and so on. */
  private lubyIndex = 1;
  private lubyRun = 1;
  private phases = 0;
  private firstPhaseWork = 0;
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

  noteGlue(glue: number): void {
    const evenShare = 1 / ++this.samples;
    this.fastGlue += (glue - this.fastGlue) * Math.max(FAST_SMOOTHING, evenShare);
    this.slowGlue += (glue - this.slowGlue) * Math.max(SLOW_SMOOTHING, evenShare);
  }

  isRestartDue(): boolean {
    const run = this.state.conflicts - this.restartedAt;
    if (this.state.isStable) return run >= LUBY_UNIT * this.lubyRun;
    return run >= LEAST_RUN && this.fastGlue > RESTART_MARGIN * this.slowGlue;
  }

  noteRestart(): void {
    this.restartedAt = this.state.conflicts;
    if (!this.state.isStable) return;
    if ((this.lubyIndex & -this.lubyIndex) === this.lubyRun) {
      this.lubyIndex++;
      this.lubyRun = 1;
    } else {
      this.lubyRun *= 2;
    }
  }

  /** A new call starts from the top of the search anyway. */
  noteCall(): void {
    this.restartedAt = this.state.conflicts;
  }

  /** The modes take turns of growing length. Returns whether it switched. */
  switchModeIfDue(): boolean {
    const { state } = this;
    if (this.mode !== 'alternating' || state.conflicts < FIRST_PHASE_CONFLICTS) return false;
    if (state.work < this.switchAtWork) return false;
    if (this.phases++ === 0) this.firstPhaseWork = state.work;
    state.setStable(!state.isStable);
    const bias = state.isStable ? STABLE_BIAS : 1;
    this.switchAtWork = state.work + bias * this.firstPhaseWork * Math.ceil(this.phases / 2) ** 2;
    return true;
  }
}
