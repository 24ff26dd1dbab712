/** The probes of a node pass so many checkpoints. */
export const CHECKPOINTS = 8;
/** Every so many nodes probe to the end, to keep the forecast honest, and so do the first few. */
const SAMPLE_PERIOD = 16;
const FIRST_SAMPLES = 8;
/** The first samples count equally, so that the search of a small cube has a forecast soon. */
const LEARNING_RATE = 0.1;
/** Room for luck, as a part of what all the probes of a node gain. */
const MARGIN = 0.3;

/** Learns what probing still gains after each checkpoint, so that a hopeless node can stop early. */
export class Forecast {
  private readonly gains = new Float64Array(CHECKPOINTS);
  private readonly bounds = new Float64Array(CHECKPOINTS);
  private passed = 0;
  private nodes = 0;
  private samples = 0;
  private isSample = true;

  beginNode(): void {
    this.passed = 0;
    this.isSample = ++this.nodes <= FIRST_SAMPLES || this.nodes % SAMPLE_PERIOD === 0;
  }

  /** `checkpoint` never falls within a node. */
  isHopeless(checkpoint: number, bound: number, cutoff: number): boolean {
    if (checkpoint < this.passed) return false;
    while (this.passed <= checkpoint) this.bounds[this.passed++] = bound;
    return !this.isSample && cutoff - bound > this.gains[checkpoint] + MARGIN * this.gains[0];
  }

  /** The probes ran out at `bound`, short of the cutoff. */
  endNode(bound: number): void {
    if (!this.isSample) return;
    const rate = Math.max(LEARNING_RATE, 1 / ++this.samples);
    for (let i = 0; i < this.passed; i++) {
      this.gains[i] += rate * (bound - this.bounds[i] - this.gains[i]);
    }
  }
}
