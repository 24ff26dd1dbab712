import { HAS_LONG_MEMORY } from '../kernel/layout.js';
import type { State } from './state.js';

/** `focused` restarts often and suits refutations. `stable` rarely does, and suits models. */
export type SearchMode = 'focused' | 'stable' | 'alternating';

const FAST_SMOOTHING = 1 / 32;
const SLOW_SMOOTHING = 1 / 4096;
const RESTART_MARGIN = 1.1;
const MIN_INTERVAL = 4;
/**
 * Frequent restarts pay where they lower the glue. The modes get equal turns where the stable one's
 * glue is this many times the focused one's, and the balance tips steeply on either side.
 */
const EVEN_GLUE_RATIO = 1.3;
const STEEPNESS = 14;
const LEAST_STABLE_BIAS = 0.5;
const MOST_STABLE_BIAS = 20;
const LONG_MEMORY_BIAS = 4;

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
  /** By mode, focused first. */
  private readonly glueTotals = new Float64Array(2);
  private readonly glueCounts = new Float64Array(2);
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
    const mode = this.state.isStable ? 1 : 0;
    this.glueTotals[mode] += glue;
    this.glueCounts[mode]++;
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
    const bias = this.stableBias;
    // Where restarts gain nothing, conflicts are not local, and old ones stay relevant for longer.
    state.registers[HAS_LONG_MEMORY] = bias > LONG_MEMORY_BIAS ? 1 : 0;
    const share = state.isStable ? Math.min(1, bias) : Math.min(1, 1 / bias);
    this.switchAtWork =
      state.meter.total + share * this.firstTurnWork * Math.ceil(this.turns / 2) ** 2;
    return true;
  }

  /** How many times as long as the focused mode's turns the stable mode's should be. */
  private get stableBias(): number {
    const { glueTotals, glueCounts } = this;
    const ratio = (glueTotals[1] * glueCounts[0]) / (glueTotals[0] * glueCounts[1]);
    if (Number.isNaN(ratio)) return 1;
    const bias = (EVEN_GLUE_RATIO / ratio) ** STEEPNESS;
    return Math.min(MOST_STABLE_BIAS, Math.max(LEAST_STABLE_BIAS, bias));
  }
}
