import { ALWAYS, type Interval, negate, type Task, variableOf } from '@pincer/core';
import { coverByCliques } from '../clique-cover.js';
import type { Draft, DraftRow } from '../draft.js';
import {
  differenceFinder,
  holdsAt,
  isAuxiliary,
  setLiteral,
  soleDifferenceOf,
} from '../guarded-differences.js';
import { binaryClauseOf, type Difference } from '../row-shapes.js';
import { usageOf } from '../usage.js';

/** One of two opposite differences holds. Each has its guard, and `rows` are what says so. */
interface Disjunction {
  readonly sides: readonly Difference[];
  readonly guards: readonly number[];
  readonly rows: readonly DraftRow[];
}

/** Its start is column + offset. */
interface Job {
  readonly column: number;
  readonly offset: number;
  readonly duration: number;
}

/** Spelt as a clause over two guards, or as one Boolean that guards a side with each value. */
function* findDisjunctions(draft: Draft): Task<Disjunction[]> {
  const usage = yield* usageOf(draft);
  const differenceOf = differenceFinder(draft, usage);
  const found: Disjunction[] = [];
  const note = (guards: number[], rows: DraftRow[], one?: Difference, other?: Difference): void => {
    if (!one || !other || one.earlier !== other.later || one.later !== other.earlier) return;
    if (one.gap + other.gap >= 2) found.push({ sides: [one, other], guards, rows });
  };
  yield* draft.eachRow((row) => {
    const clause = binaryClauseOf(draft, row);
    if (clause) note(clause, [row], differenceOf(clause[0]), differenceOf(clause[1]));
  });
  yield* draft.eachColumn((column) => {
    const first = usage.starts[column];
    if (usage.starts[column + 1] !== first + 2 || !isAuxiliary(draft, usage, column)) return;
    const rows = [first, first + 1].map((entry) => usage.rows[usage.places[entry]]);
    const guards = rows.map(({ guard }) => guard);
    if (variableOf(guards[0]) !== column || guards[1] !== negate(guards[0])) return;
    note(guards, rows, ...[first, first + 1].map((entry) => soleDifferenceOf(draft, usage, entry)));
  });
  return found;
}

/** The gap of a before b is a's offset and duration, less b's offset. Three columns fix them all. */
function jobsOf(clique: readonly number[], gapOf: (a: number, b: number) => number): Job[] {
  const [first, second, third] = clique;
  const span = (a: number, b: number): number => gapOf(a, b) + gapOf(b, a);
  const lead = (span(first, second) + span(first, third) - span(second, third)) / 2;
  if (lead < 1 || !Number.isInteger(lead)) return [];
  const jobs: Job[] = [{ column: first, offset: 0, duration: lead }];
  for (const column of clique.slice(1)) {
    const offset = lead - gapOf(first, column);
    const duration = span(first, column) - lead;
    const agrees = (other: Job): boolean =>
      gapOf(column, other.column) === offset + duration - other.offset &&
      gapOf(other.column, column) === other.offset + other.duration - offset;
    if (duration >= 1 && jobs.every(agrees)) jobs.push({ column, offset, duration });
  }
  return jobs;
}

const intervalOf = ({ column, offset, duration }: Job): Interval => ({
  start: { column, offset },
  duration: { column: -1, offset: duration },
  present: ALWAYS,
});

/** Rewrites cliques of "a ends before b starts, or the reverse" as `no-overlap` constraints. */
export function* recogniseDisjunctions(draft: Draft): Task {
  const { meter, columnCount } = draft;
  const disjunctions = yield* findDisjunctions(draft);
  /** By ordered pair of columns: the gap in the first disjunction on them. */
  const gaps = new Map<number, number>();
  const keyOf = (earlier: number, later: number): number => earlier * columnCount + later;
  const ends: number[] = [];
  for (const { sides } of disjunctions) {
    if (meter.add(20)) yield meter.take();
    if (gaps.has(keyOf(sides[0].earlier, sides[0].later))) continue;
    for (const { earlier, later, gap } of sides) gaps.set(keyOf(earlier, later), gap);
    ends.push(sides[0].earlier, sides[0].later);
  }
  if (ends.length === 0) return;
  const gapOf = (a: number, b: number): number => gaps.get(keyOf(a, b)) as number;
  const covered = new Set<number>();
  let jobCount = 0;
  function* post(jobs: readonly Job[]): Task {
    draft.globals.push({ kind: 'no-overlap', guard: ALWAYS, tasks: jobs.map(intervalOf) });
    jobCount += jobs.length;
    for (const one of jobs) {
      for (const other of jobs) covered.add(keyOf(one.column, other.column));
      if (meter.add(20 * jobs.length)) yield meter.take();
    }
  }
  for (const clique of (yield* coverByCliques(columnCount, ends, meter)).cliques) {
    const jobs = jobsOf(clique, gapOf);
    // With every duration 1 it is an all-different, which has its own recogniser.
    if (jobs.length >= 3 && jobs.some(({ duration }) => duration > 1)) yield* post(jobs);
  }
  const isCovered = ({ sides }: Disjunction): boolean =>
    sides.every(
      ({ earlier, later, gap }) =>
        covered.has(keyOf(earlier, later)) && gap === gapOf(earlier, later),
    );
  // A few pairs are machines with two tasks. Many are set-up times, which rows hold as well.
  const pairs = disjunctions.filter((one) => !isCovered(one));
  const takesPairs = pairs.length <= jobCount;
  const rewritten: Disjunction[] = [];
  for (const disjunction of disjunctions) {
    const { sides, rows } = disjunction;
    if (meter.add(20)) yield meter.take();
    if (!isCovered(disjunction)) {
      if (!takesPairs || sides.some(({ gap }) => gap < 1)) continue;
      const jobs = sides.map(({ earlier, gap }) => ({ column: earlier, offset: 0, duration: gap }));
      draft.globals.push({ kind: 'no-overlap', guard: ALWAYS, tasks: jobs.map(intervalOf) });
    }
    for (const row of rows) draft.removeRow(row);
    rewritten.push({ ...disjunction, rows: [] });
  }
  draft.postsolve.push({
    lift(point) {
      for (const { sides, guards } of rewritten) {
        setLiteral(point, guards[holdsAt(point, sides[0]) ? 0 : 1], true);
      }
    },
  });
}
