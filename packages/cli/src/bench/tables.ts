import type { Sense } from '@pincer/core';
import { isProved, type JudgedRun } from './judge.js';
import { type Measure, metricsOf, soundObjective } from './measures.js';
import { fileCount, groupBy, type Standings, spreadOf } from './summary.js';
import type { Sweep } from './sweep.js';
import type { Cell, Table } from './table-forms.js';

type Runs = readonly JudgedRun[];

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** The median over the seeds, with its range, and the number of files if some have no value. */
function figureCell(runs: Runs, measure: Measure): Cell {
  const spread = spreadOf(runs, measure);
  if (!spread) return { text: '-', plain: '' };
  const [median, min, max] = [spread.median, spread.min, spread.max].map(measure.format);
  const files = fileCount(runs.filter((run) => measure.of(run) !== undefined));
  const range = min === max ? '' : ` (${min} to ${max})`;
  const part = measure.isPartial && files < fileCount(runs) ? ` on ${files}` : '';
  return { text: median + range + part, plain: String(spread.median) };
}

/** One file's median, with a star if every seed proved it. */
function fileCell(runs: Runs, measure: Measure): Cell {
  const median = spreadOf(runs, measure)?.median;
  if (median === undefined) return { text: '-', plain: '' };
  // A run's own objective has all its digits, which a double may not hold.
  const middle = measure.name === 'objective' && runs.find((run) => measure.of(run) === median);
  const exact = middle ? soundObjective(middle) : undefined;
  const star = runs.every(isProved) ? '*' : '';
  return { text: (exact ?? measure.format(median)) + star, plain: exact ?? String(median) };
}

/** Marks the best of some rivals, unless they are all as good. */
function markBest(cells: readonly Cell[], sense: Sense | undefined): Cell[] {
  const values = cells.map(({ plain }) => (plain ? Number(plain) : undefined));
  const known = values.filter((value) => value !== undefined);
  const best = sense === 'minimize' ? Math.min(...known) : Math.max(...known);
  const isOpen = sense !== undefined && values.some((value) => value !== best);
  return cells.map((cell, i) => ({
    ...cell,
    isBest: isOpen && known.length > 1 && values[i] === best,
  }));
}

function flaggedCount(runs: Runs): string {
  return String(runs.filter((run) => run.flag !== undefined).length);
}

export function summaryTable(
  all: readonly Standings[],
  measures: readonly Measure[],
  showsFlagged: boolean,
): Table {
  const columns = measures.map((measure) =>
    markBest(
      all.map(({ runs }) => figureCell(runs, measure)),
      measure.sense,
    ),
  );
  const rows = all.map(({ name, runs }, i) => [
    name,
    String(fileCount(runs)),
    ...columns.map((column) => column[i]),
    flaggedCount(runs),
  ]);
  const table = [['solver', 'files', ...measures.map(({ title }) => title), 'flagged'], ...rows];
  return showsFlagged ? table : table.map((row) => row.slice(0, -1));
}

/** The summary for a program to read: the median, least and greatest figure have a column each. */
export function summaryFigures(all: readonly Standings[], measures: readonly Measure[]): Table {
  const columns = measures.flatMap(({ name, title }, i) => {
    const isFirst = measures.findIndex((other) => other.name === name) === i;
    const key = isFirst ? name : title.replace(' ', '_');
    return [key, `${key}_min`, `${key}_max`];
  });
  const cells = (runs: Runs, measure: Measure): string[] => {
    const spread = spreadOf(runs, measure);
    return [spread?.median, spread?.min, spread?.max].map((value) => String(value ?? ''));
  };
  return [
    ['solver', 'files', 'flagged', ...columns],
    ...all.map(({ name, runs }) => [
      name,
      String(fileCount(runs)),
      flaggedCount(runs),
      ...measures.flatMap((measure) => cells(runs, measure)),
    ]),
  ];
}

/** A row for each file, and a column for each solver. */
export function filesTable(all: readonly Standings[], measure: Measure): Table {
  const columns = all.map(({ runs }) => groupBy(runs, (run) => run.file));
  const files = [...new Set(columns.flatMap((column) => [...column.keys()]))].sort(byName);
  const rows = files.map((file) => {
    const rivals = columns.map((column) => column.get(file) ?? []);
    const own = rivals.flat().find((run) => run.sense)?.sense ?? undefined;
    const cells = rivals.map((runs) => fileCell(runs, measure));
    return [file, ...markBest(cells, measure.name === 'objective' ? own : measure.sense)];
  });
  return [['file', ...all.map(({ name }) => name)], ...rows];
}

/** A row for each value. A solver that is not swept has the same figure in every row. */
export function sweepTable(all: readonly Standings[], measure: Measure, sweep: Sweep): Table {
  const series = groupBy(all, (one) => one.series);
  const rows = sweep.values.map((value) => {
    const cells = [...series.values()].map((members) => {
      const runs = members.find(({ swept = value }) => swept === value)?.runs ?? [];
      return figureCell(runs, measure);
    });
    return [value, ...markBest(cells, measure.sense)];
  });
  return [[sweep.name, ...series.keys()], ...rows];
}

/** `metrics` are the names of stages' figures, to add as columns. */
export function runsTable(all: readonly Standings[], metrics: readonly string[]): string[][] {
  const rows = all.flatMap(({ name, runs }) =>
    runs.map((run) => {
      const own = metricsOf(run);
      const figures = [run.work, ...metrics.map((metric) => own.get(metric))];
      return [
        run.file,
        name,
        String(run.seed),
        run.status,
        run.objective ?? '',
        run.bound ?? '',
        run.best ?? '',
        run.seconds.toFixed(3),
        run.flag ?? '',
        ...figures.map((figure) => String(figure ?? '')),
      ];
    }),
  );
  const outcome = ['status', 'objective', 'bound', 'best', 'seconds', 'flag', 'work'];
  return [
    ['file', 'solver', 'seed', ...outcome, ...metrics],
    ...rows.sort((a, b) => byName(a[0], b[0])),
  ];
}

/** Every `STAGE.METRIC` that some run has. */
export function metricNames(all: readonly Standings[]): string[] {
  const names = new Set<string>();
  for (const { stages = [] } of all.flatMap(({ runs }) => runs)) {
    for (const { name, metrics } of stages) {
      for (const metric of ['seconds', 'work', ...Object.keys(metrics)]) {
        names.add(`${name}.${metric}`);
      }
    }
  }
  return [...names].sort(byName);
}

export function flagLines(all: readonly Standings[]): string[] {
  return all.flatMap(({ name, runs }) =>
    runs.flatMap(({ file, seed, flag }) => (flag ? `${file}, ${name}, seed ${seed}: ${flag}` : [])),
  );
}
