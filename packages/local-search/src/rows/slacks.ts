import type { IntegerProgram, Meter, Task } from '@pincer/core';

/**
 * A column that only one row names, and that has a best value once the row's other columns are set:
 * as near to its cheap end as the row allows. The search leaves it out, and prices the row instead.
 */
export interface Slack {
  readonly column: number;
  /** The value at which it costs least. */
  readonly rest: number;
  /** 1 or −1: the way from `rest` into its range. */
  readonly direction: number;
  /** What a step in that direction adds to the row. */
  readonly unit: number;
}

/** A row with a slack that raises its sum, one that lowers it, or both. */
export interface SlackRow {
  readonly row: number;
  readonly slacks: readonly Slack[];
  /** The sides of the other columns' sum while the slacks rest. */
  readonly lower: number;
  readonly upper: number;
}

function slackRowOf(program: IntegerProgram, row: number, uses: Int32Array): SlackRow | undefined {
  const { starts, columns, values, lower, upper } = program.rows;
  // A larger step could jump over a narrow row, and in a long row it would hide every small gain.
  const isFixedCharge = starts[row + 1] - starts[row] === 2 && upper[row] - lower[row] === Infinity;
  let raising: Slack | undefined;
  let lowering: Slack | undefined;
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    const column = columns[i];
    if (uses[column] !== 1 || (Math.abs(values[i]) !== 1 && !isFixedCharge)) continue;
    const direction = program.costs[column] < 0 ? -1 : 1;
    const unit = direction * values[i];
    const rival = unit > 0 ? raising : lowering;
    if (!Number.isFinite(unit > 0 ? lower[row] : upper[row])) continue;
    if (rival && program.upper[rival.column] > program.upper[column]) continue;
    const slack = { column, rest: direction > 0 ? 0 : program.upper[column], direction, unit };
    if (unit > 0) raising = slack;
    else lowering = slack;
  }
  if (!raising && !lowering) return undefined;
  const slacks = [raising, lowering].filter((slack) => slack !== undefined);
  let atRest = 0;
  for (const { rest, direction, unit } of slacks) atRest += rest * direction * unit;
  return { row, slacks, lower: lower[row] - atRest, upper: upper[row] - atRest };
}

/** `uses` counts the constraints that name each column. The rows come in order. */
export function* findSlacks(
  program: IntegerProgram,
  uses: Int32Array,
  meter: Meter,
): Task<SlackRow[]> {
  const { starts, lower } = program.rows;
  const found: SlackRow[] = [];
  for (let row = 0; row < lower.length; row++) {
    const slackRow = slackRowOf(program, row, uses);
    if (slackRow) found.push(slackRow);
    if (meter.add(starts[row + 1] - starts[row] + (slackRow ? 20 : 1))) yield meter.take();
  }
  return found;
}

/** Gives each slack its best value. */
export function setSlacks(
  program: IntegerProgram,
  slackRows: readonly SlackRow[],
  point: Float64Array,
): void {
  const { starts, columns, values } = program.rows;
  for (const { row, slacks, lower, upper } of slackRows) {
    for (const { column } of slacks) point[column] = 0;
    let sum = 0;
    for (let i = starts[row]; i < starts[row + 1]; i++) sum += values[i] * point[columns[i]];
    for (const { column, rest, direction, unit } of slacks) {
      const steps = Math.ceil(((unit > 0 ? lower : upper) - sum) / unit);
      point[column] = rest + direction * Math.max(0, steps);
    }
  }
}
