import { ALWAYS, type Cumulative, gcd, literalOf, type Task } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import {
  differenceFinder,
  holdsAt,
  isAuxiliary,
  MOST_TIME,
  setLiteral,
} from '../guarded-differences.js';
import { clauseOf, type Difference } from '../row-shapes.js';
import { type Usage, usageOf } from '../usage.js';

/** A Boolean that must be 1 unless one of two opposite differences holds. */
interface Overlap {
  readonly column: number;
  readonly clause: DraftRow;
  readonly guards: readonly number[];
  readonly sides: readonly Difference[];
}

interface Rival extends Overlap {
  readonly weight: number;
  /** The gaps by which it starts after the row's own task starts, and ends before that. */
  readonly after: number;
  readonly before: number;
}

/** A bound on the weights of the tasks that run as one task starts. Tasks go by their columns. */
interface Load {
  readonly row: DraftRow;
  readonly start: number;
  readonly room: number;
  readonly rivals: ReadonlyMap<number, Rival>;
}

type Finder = ReturnType<typeof differenceFinder>;

function overlapOf(
  draft: Draft,
  usage: Usage,
  find: Finder,
  row: DraftRow,
  column: number,
): Overlap | undefined {
  const { starts, places, rows } = usage;
  const first = starts[column];
  if (starts[column + 1] !== first + 2 || !isAuxiliary(draft, usage, column)) return undefined;
  const clause = rows[places[rows[places[first]] === row ? first + 1 : first]];
  if (clause.end - clause.start !== 3 || clause.guard !== ALWAYS) return undefined;
  const guards = clauseOf(draft, clause)?.filter((literal) => literal !== literalOf(column));
  const [one, other] = guards?.length === 2 ? guards.map(find) : [];
  if (!guards || !one || !other) return undefined;
  const areOpposite = one.earlier === other.later && one.later === other.earlier;
  return areOpposite ? { column, clause, guards, sides: [one, other] } : undefined;
}

function loadOf(draft: Draft, usage: Usage, find: Finder, row: DraftRow): Load | undefined {
  const sign = row.lower === -Infinity ? 1 : -1;
  if (row.guard !== ALWAYS || row.end - row.start < 2) return undefined;
  if (sign < 0 && row.upper < Infinity) return undefined;
  const overlaps: Overlap[] = [];
  for (let i = row.start; i < row.end; i++) {
    const overlap =
      sign * draft.values[i] > 0 && overlapOf(draft, usage, find, row, draft.columns[i]);
    if (!overlap) return undefined;
    overlaps.push(overlap);
  }
  const isIn = ({ sides }: Overlap, column: number): boolean =>
    sides.some(({ earlier }) => earlier === column);
  const { earlier, later } = overlaps[0].sides[0];
  const start = isIn(overlaps[1], earlier) ? earlier : later;
  const rivals = new Map<number, Rival>();
  for (const [i, overlap] of overlaps.entries()) {
    if (!isIn(overlap, start)) return undefined;
    const { sides } = overlap;
    const [after, before] = sides[0].earlier === start ? sides : sides.toReversed();
    const weight = sign * draft.values[row.start + i];
    rivals.set(after.later, { ...overlap, weight, after: after.gap, before: before.gap });
  }
  draft.meter.add(60 * overlaps.length);
  const room = sign > 0 ? row.upper : -row.lower;
  return rivals.size === overlaps.length ? { row, start, room, rivals } : undefined;
}

/**
 * The constraint of which these are the loads at each start, if there is one. The first two loads
 * suggest it, and all are checked against it. Each was divided by its own common divisor.
 */
function cumulativeOf(loads: readonly Load[]): Cumulative | undefined {
  const [first, second, third] = loads;
  const rivalIn = (load: Load, { start }: Load): Rival => load.rivals.get(start) as Rival;
  const [one, other] = [rivalIn(first, third).weight, rivalIn(second, third).weight];
  const common = Number(gcd(BigInt(one), BigInt(other)));
  const tasks = loads.map((load) => {
    const { after, before, weight } = rivalIn(load === first ? second : first, load);
    const demand = (weight * (load === first ? one : other)) / common;
    return { offset: load === first ? 0 : 1 - after, duration: after + before - 1, demand };
  });
  const total = tasks.reduce((sum, { demand }) => sum + demand, 0);
  if (total > MOST_TIME || tasks.some(({ duration }) => duration < 1)) return undefined;
  const units = loads.map((load, j) => {
    const next = (j + 1) % loads.length;
    return tasks[next].demand / rivalIn(load, loads[next]).weight;
  });
  const capacity = loads.reduce(
    (most, { room }, j) => Math.max(most, room * units[j] + tasks[j].demand),
    0,
  );
  const agrees = (load: Load, j: number): boolean =>
    Number.isInteger(units[j]) &&
    Math.floor((capacity - tasks[j].demand) / units[j]) === load.room &&
    tasks.every(({ offset, duration, demand }, i) => {
      if (i === j) return true;
      const { after, before, weight } = rivalIn(load, loads[i]);
      const lead = tasks[j].offset - offset;
      return after === lead + 1 && before === duration - lead && weight * units[j] === demand;
    });
  if (!loads.every(agrees)) return undefined;
  return {
    kind: 'cumulative',
    guard: ALWAYS,
    capacity: { column: -1, offset: capacity },
    tasks: tasks.map(({ offset, duration, demand }, i) => ({
      start: { column: loads[i].start, offset },
      duration: { column: -1, offset: duration },
      demand: { column: -1, offset: demand },
      present: ALWAYS,
    })),
  };
}

/** Rewrites "as each task starts, the running ones fit the capacity" as a `cumulative`. */
export function* recogniseTaskLoads(draft: Draft): Task {
  const usage = yield* usageOf(draft);
  const find = differenceFinder(draft, usage);
  // Resources may have the same tasks. A task's k-th load on them is taken to be the k-th resource's.
  const resources = new Map<string, Load[]>();
  const counts = new Map<string, number>();
  yield* draft.eachRow((row) => {
    const load = loadOf(draft, usage, find, row);
    if (!load) return;
    const columns = Int32Array.from([load.start, ...load.rivals.keys()])
      .sort()
      .join();
    const count = counts.get(`${load.start} ${columns}`) ?? 0;
    counts.set(`${load.start} ${columns}`, count + 1);
    const loads = resources.get(`${count} ${columns}`) ?? [];
    resources.set(`${count} ${columns}`, loads);
    loads.push(load);
  });
  for (const loads of resources.values()) {
    const constraint = loads.length === loads[0].rivals.size + 1 && cumulativeOf(loads);
    if (draft.meter.add(20 * loads.length ** 2)) yield draft.meter.take();
    if (!constraint) continue;
    draft.globals.push(constraint);
    const overlaps = loads.flatMap(({ rivals }) => [...rivals.values()]);
    for (const { row } of loads) draft.removeRow(row);
    for (const { clause, column } of overlaps) {
      draft.removeRow(clause);
      draft.eliminate(column);
    }
    draft.postsolve.push({
      lift(point) {
        for (const { column, sides, guards } of overlaps) {
          const held = sides.findIndex((side) => holdsAt(point, side));
          point[column] = held < 0 ? 1 : 0;
          if (held >= 0) setLiteral(point, guards[held], true);
        }
      },
    });
  }
}
