import { LpRows } from '@pincer/simplex';
import { RowDraft } from '../row-draft.js';
import type { Workspace } from '../workspace.js';

const LEAST_EFFICACY = 1e-4;
const MOST_PARALLELISM = 0.8;
/** Larger coefficients are scaled down and rounded, to keep the LP and later cuts well behaved. */
const LARGEST = 2 ** 16;
/** A rounding that costs the side less than this part of a unit is taken to the nearest number. */
const SMALL_LOSS = 1 / 8;

/** The cuts of one round, each as Σ a·x ≤ b, and the choice among them. */
export class CutList {
  readonly draft: RowDraft;
  private rows = new LpRows();
  private candidates: { row: number; norm: number; score: number }[] = [];
  private readonly dense: Float64Array;

  constructor(private readonly workspace: Workspace) {
    this.draft = new RowDraft(workspace.program.ranges);
    this.dense = new Float64Array(workspace.program.ranges.length);
  }

  /** Keeps the draft if it cuts the LP's point off. Its Σ |coefficient|·range is at most 2^52. */
  submit(): boolean {
    const { draft } = this;
    const { lp, meter, program } = this.workspace;
    meter.add(10 + 2 * draft.length);
    if (!draft.tighten() || !this.shorten()) return false;
    const point = lp.simplex.values;
    let excess = -draft.upper;
    let squares = 0;
    for (let i = 0; i < draft.length; i++) {
      excess += draft.values[i] * point[draft.columns[i]];
      squares += draft.values[i] * draft.values[i];
    }
    const norm = Math.sqrt(squares);
    if (!(excess > LEAST_EFFICACY * norm)) return false;
    const density = draft.length / program.ranges.length;
    this.candidates.push({
      row: draft.addTo(this.rows),
      norm,
      score: excess / norm / (1 + density),
    });
    return true;
  }

  /** Gives the LP the deepest cuts that are not nearly parallel, and returns their number. */
  flush(mostCuts: number, mostEntries: number): number {
    const { rows, dense, draft } = this;
    const { starts, columns, values } = rows;
    const { lp, meter } = this.workspace;
    const chosen: { row: number; norm: number }[] = [];
    let entries = 0;
    for (const { row, norm } of this.candidates.sort((left, right) => right.score - left.score)) {
      if (chosen.length >= mostCuts || entries >= mostEntries) break;
      draft.begin(-Infinity, rows.upper[row]);
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        dense[columns[i]] = values[i];
        draft.push(columns[i], values[i]);
      }
      const isParallel = (other: { row: number; norm: number }): boolean =>
        rows.activity(other.row, dense) > MOST_PARALLELISM * norm * other.norm;
      if (!chosen.some(isParallel)) {
        chosen.push({ row, norm });
        entries += draft.length;
        lp.pool.add(draft);
      }
      for (let i = starts[row]; i < starts[row + 1]; i++) dense[columns[i]] = 0;
      meter.add(draft.length + chosen.length + (entries >> 3));
    }
    this.rows = new LpRows();
    this.candidates = [];
    return chosen.length;
  }

  /**
   * Divides by a power of two. A coefficient rounded down keeps the cut valid, since x ≥ 0. One
   * rounded up adds at most its error times the range to the sum, so the side grows by as much.
   */
  private shorten(): boolean {
    const { draft } = this;
    const { columns, values, length } = draft;
    const { ranges } = this.workspace.program;
    const point = this.workspace.lp.simplex.values;
    let largest = 0;
    for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(values[i]));
    if (largest <= LARGEST) return true;
    const divisor = 2 ** Math.ceil(Math.log2(largest / LARGEST));
    let side = draft.upper;
    draft.length = 0;
    for (let i = 0; i < length; i++) {
      const column = columns[i];
      const down = Math.floor(values[i] / divisor);
      const rest = values[i] - down * divisor;
      const lossUp = (divisor - rest) * (ranges[column] - point[column]);
      const isUp = rest > 0 && (lossUp < rest * point[column] || lossUp < SMALL_LOSS * divisor);
      if (isUp) side += (divisor - rest) * ranges[column];
      if (side > 2 ** 52) return false;
      draft.push(column, down + Number(isUp));
    }
    draft.upper = Math.floor(side / divisor);
    return draft.tighten();
  }
}
