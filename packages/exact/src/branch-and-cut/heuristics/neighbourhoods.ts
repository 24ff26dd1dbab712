import { shuffle, type Task } from '@pincer/core';
import type { Workspace } from '../workspace.js';

/** A node's LP solution. */
export interface Guide {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** Columns to fix, in order, until few enough are free. The last ones are the likeliest to stay. */
export interface Fixings {
  readonly order: ArrayLike<number>;
  readonly values: Float64Array;
}

export type Neighbourhood = (workspace: Workspace, guide: Guide) => Fixings | undefined;

const AGREEMENT = 0.01;

function freeColumns({ domain }: Workspace): number[] {
  const free: number[] = [];
  for (let column = 0; column < domain.lower.length; column++) {
    if (domain.lower[column] < domain.upper[column]) free.push(column);
  }
  return free;
}

/** The columns on which the LP agrees with the values, from the dearest to move to the cheapest. */
function byReducedCost(workspace: Workspace, guide: Guide, values: Float64Array): Fixings {
  const { random } = workspace.context;
  const agrees = (column: number): boolean =>
    Math.abs(guide.values[column] - values[column]) < AGREEMENT;
  const keys = guide.reducedCosts.map((cost) => (Math.abs(cost) + 1e-6) * (0.3 + random.float()));
  const order = freeColumns(workspace).filter(agrees);
  workspace.meter.add(30 * order.length);
  return { order: order.sort((left, right) => keys[right] - keys[left]), values };
}

/** Berthold's RENS, widened to a core problem: the columns of small reduced cost stay free too. */
const core: Neighbourhood = (workspace, guide) =>
  byReducedCost(workspace, guide, guide.values.map(Math.round));

/** Danna, Rothberg and Le Pape's RINS, widened in the same way. */
const rins: Neighbourhood = (workspace, guide) => {
  const { point } = workspace.incumbent;
  return point && byReducedCost(workspace, guide, point);
};

/** Frees the columns of random rows. With `isLinked`, each row shares a used column with another. */
function byRows(workspace: Workspace, isLinked: boolean): Fixings | undefined {
  const { incumbent, program, columns, context, domain, meter } = workspace;
  const { rows } = program;
  const values = incumbent.point;
  if (!values) return undefined;
  const waiting = shuffle(
    Array.from({ length: rows.count }, (_, row) => row),
    context.random,
  );
  const frontier: number[] = [];
  const isRowSeen = new Uint8Array(rows.count);
  const isSeen = new Uint8Array(values.length);
  const order: number[] = [];
  while (frontier.length + waiting.length > 0) {
    const from = frontier.length > 0 ? frontier : waiting;
    const at = context.random.below(from.length);
    const row = from[at];
    from[at] = from[from.length - 1];
    from.pop();
    if (isRowSeen[row]) continue;
    isRowSeen[row] = 1;
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      const column = rows.columns[i];
      if (isSeen[column] || values[column] <= domain.lower[column]) continue;
      isSeen[column] = 1;
      order.push(column);
      if (!isLinked) continue;
      for (let k = columns.starts[column]; k < columns.starts[column + 1]; k++) {
        frontier.push(columns.rows[k]);
      }
    }
  }
  meter.add(10 * rows.count + rows.entryCount + 5 * values.length);
  // Fixing the used columns settles most others by propagation. Any that are left come last.
  const unused = shuffle(
    freeColumns(workspace).filter((column) => !isSeen[column]),
    context.random,
  );
  const costless = (column: number): boolean =>
    program.costs[column] === 0 || program.ranges[column] === 1;
  return { order: order.filter(costless).reverse().concat(unused), values };
}

export const NEIGHBOURHOODS: readonly Neighbourhood[] = [
  core,
  rins,
  (workspace) => byRows(workspace, false),
  (workspace) => byRows(workspace, true),
];

/** Fixes columns until at most this many are free, and skips each fixing that propagation refutes. */
export function* applyFixings(
  { domain, meter }: Workspace,
  { order, values }: Fixings,
  freeCount: number,
): Task {
  for (let i = 0; i < order.length && domain.freeCount > freeCount; i++) {
    const column = order[i];
    const { mark } = domain;
    if (values[column] < domain.lower[column] || values[column] > domain.upper[column]) continue;
    domain.fix(column, values[column]);
    if (!domain.propagate()) domain.undo(mark);
    if (meter.add(3)) yield meter.take();
  }
}
