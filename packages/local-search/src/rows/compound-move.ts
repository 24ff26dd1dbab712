import type { BestPoint } from './best-point.js';
import type { MovePicker } from './move-picker.js';
import { type RowState, STRIDE } from './row-state.js';

/** The most moves in a chain. */
export const DEEPEST = 64;

/**
 * A chain of moves, in which each repairs the row that the earlier ones have harmed most. Swaps
 * between two choices, add-and-drop swaps and runs of implications are all such chains.
 */
export class CompoundMove {
  private readonly columns = new Int32Array(2 * DEEPEST);
  private readonly steps = new Float64Array(2 * DEEPEST);
  private readonly oldTabu = new Float64Array(2 * DEEPEST);
  private length = 0;
  /** The rows that the chain has touched, and the violation that each had before. */
  private readonly touched: Int32Array;
  private readonly oldViolations: Float64Array;
  private touchedCount = 0;
  /** The touched rows that a move has made worse, and that are perhaps still so. */
  private readonly harmed: Int32Array;
  private readonly isHarmed: Uint8Array;
  private harmedCount = 0;
  private harm = 0;

  constructor(
    private readonly state: RowState,
    private readonly picker: MovePicker,
    private readonly best: BestPoint,
  ) {
    const rowCount = state.model.rows.lower.length;
    this.touched = new Int32Array(rowCount);
    this.oldViolations = new Float64Array(rowCount).fill(-1);
    this.harmed = new Int32Array(rowCount);
    this.isHarmed = new Uint8Array(rowCount);
  }

  /**
   * Starts with the picker's move, and keeps the best beginning of the chain if that adds at most
   * `allowance` to the energy. Returns what it added, or `Infinity` if it kept nothing.
   */
  attempt(depth: number, samples: number, allowance: number, tenure: number): number {
    const { picker } = this;
    if (depth === 1 && picker.change > allowance) return Infinity;
    let total = 0;
    let least = Infinity;
    let kept = 0;
    for (let moves = 1; ; moves++) {
      total += picker.change;
      this.apply(picker.column, picker.step);
      if (total < least && total <= allowance) {
        least = total;
        kept = this.length;
      }
      if (moves >= depth || least < 0) break;
      const row = this.findWorstRow();
      // Lin and Kernighan's gain criterion: go on only if free repairs would leave a gain.
      if (row < 0 || (moves > 1 && total - this.harm >= 0)) break;
      if (!picker.pickForRow(row, samples)) break;
    }
    this.undoTo(kept);
    this.commit(tenure);
    return least;
  }

  /** Makes one move, whatever it does to the energy. */
  force(column: number, step: number): void {
    this.apply(column, step);
    this.commit(0);
  }

  private apply(column: number, step: number): void {
    const { chosen, model } = this.state;
    const choice = model.choices.rowOf[column];
    if (choice >= 0) {
      this.push(chosen[choice], -1);
      chosen[choice] = column;
    }
    this.push(column, step);
  }

  private push(column: number, step: number): void {
    const { state, picker, oldViolations, isHarmed } = this;
    const { table } = state;
    const { starts, rows, values } = state.model.entries;
    this.columns[this.length] = column;
    this.steps[this.length] = step;
    this.oldTabu[this.length++] = picker.tabuUntil[column];
    picker.tabuUntil[column] = Infinity;
    state.values[column] += step;
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      const row = rows[i];
      const before = table[STRIDE * row];
      const after = before + step * values[i];
      table[STRIDE * row] = after;
      const violation = state.violation(row, after);
      if (oldViolations[row] < 0) {
        const old = state.violation(row, before);
        if (old === violation) continue;
        oldViolations[row] = old;
        this.touched[this.touchedCount++] = row;
      }
      if (violation <= oldViolations[row] || isHarmed[row] === 1) continue;
      isHarmed[row] = 1;
      this.harmed[this.harmedCount++] = row;
    }
    state.meter.total += 4 + starts[column + 1] - starts[column];
  }

  /** Also sums the energy that the harmed rows have gained. */
  private findWorstRow(): number {
    const { state, harmed } = this;
    let worst = -1;
    let greatest = 0;
    this.harm = 0;
    state.meter.total += this.harmedCount;
    for (let i = this.harmedCount - 1; i >= 0; i--) {
      const row = harmed[i];
      const growth = state.violation(row, state.table[STRIDE * row]) - this.oldViolations[row];
      if (growth <= 0) {
        this.isHarmed[row] = 0;
        harmed[i] = harmed[--this.harmedCount];
        continue;
      }
      const harm = growth * state.weightOf(row);
      this.harm += harm;
      if (harm <= greatest) continue;
      greatest = harm;
      worst = row;
    }
    return worst;
  }

  private undoTo(length: number): void {
    const { state } = this;
    while (this.length > length) {
      const column = this.columns[--this.length];
      const step = this.steps[this.length];
      const choice = state.model.choices.rowOf[column];
      state.shift(column, -step);
      if (choice >= 0 && step < 0) state.chosen[choice] = column;
      this.picker.tabuUntil[column] = this.oldTabu[this.length];
    }
  }

  private commit(tenure: number): void {
    const { state, picker, oldViolations } = this;
    const hasMoved = this.length > 0;
    while (this.length > 0) {
      const column = this.columns[--this.length];
      state.settleColumn(column, state.values[column] - this.steps[this.length]);
      picker.tabuUntil[column] = picker.clock + tenure;
      this.best.noteChange(column);
    }
    while (this.touchedCount > 0) {
      const row = this.touched[--this.touchedCount];
      if (hasMoved) state.settleRow(row, oldViolations[row]);
      oldViolations[row] = -1;
      this.isHarmed[row] = 0;
    }
    this.harmedCount = 0;
  }
}
