import { csvFormatRows } from 'd3-dsv';
import { percent } from '../wording.js';
import { isFigure } from './figures.js';
import type { Spread, Standings } from './summary.js';

function formatSpread(spread: Spread | undefined, format: (value: number) => string): string {
  if (!spread) return '-';
  const [median, min, max] = [spread.median, spread.min, spread.max].map(format);
  return min === max ? median : `${median} (${min} to ${max})`;
}

/** Each table starts with its header. */
export function summaryTable(all: readonly Standings[]): string[][] {
  return [
    ['solver', 'files', 'proved', 'PAR-2', 'score', 'mean gap', 'flagged'],
    ...all.map(({ name, files, proved, par2, score, gap, flagged }) => [
      name,
      String(files),
      formatSpread(proved, String),
      formatSpread(par2, (value) => value.toFixed(2)),
      formatSpread(score, (value) => value.toFixed(3)),
      formatSpread(gap, percent),
      String(flagged),
    ]),
  ];
}

export function summaryFigures(all: readonly Standings[]): string[][] {
  const figures = ['proved', 'par2', 'score', 'gap'] as const;
  const columns = figures.flatMap((name) => [name, `${name}_min`, `${name}_max`]);
  const cells = (spread?: Spread): string[] =>
    [spread?.median, spread?.min, spread?.max].map((value) => String(value ?? ''));
  return [
    ['solver', 'files', 'flagged', ...columns],
    ...all.map((one) => [
      one.name,
      String(one.files),
      String(one.flagged),
      ...figures.flatMap((name) => cells(one[name])),
    ]),
  ];
}

export function runsTable(all: readonly Standings[]): string[][] {
  const rows = all.flatMap(({ name, runs }) =>
    runs.map((run) => [
      run.file,
      name,
      String(run.seed),
      run.status,
      run.objective ?? '',
      run.bound ?? '',
      run.best ?? '',
      run.seconds.toFixed(3),
      run.flag ?? '',
    ]),
  );
  return [
    ['file', 'solver', 'seed', 'status', 'objective', 'bound', 'best', 'seconds', 'flag'],
    ...rows.sort((a, b) => a[0].localeCompare(b[0], 'en', { numeric: true })),
  ];
}

export function flagLines(all: readonly Standings[]): string[] {
  return all.flatMap(({ name, runs }) =>
    runs.flatMap(({ file, seed, flag }) => (flag ? `${file}, ${name}, seed ${seed}: ${flag}` : [])),
  );
}

/** A spreadsheet would run a cell that starts like a formula; the apostrophe keeps it text. */
export function toCsv(rows: readonly string[][]): string {
  const defuse = (cell: string): string =>
    /^\s*[=+\-@]|^[\t\r]/.test(cell) && !isFigure(cell) ? `'${cell}` : cell;
  return `${csvFormatRows(rows.map((row) => row.map(defuse)))}\n`;
}
