import { isProved } from './judge.js';
import { isMetric, type Measure, measureOf } from './measures.js';
import type { Standings } from './summary.js';
import type { Sweep } from './sweep.js';
import type { Table, TableForm } from './table-forms.js';
import { filesTable, flagLines, summaryFigures, summaryTable, sweepTable } from './tables.js';

/** What a benchmark found, and which of it the user wants to see. */
export interface Report {
  readonly all: readonly Standings[];
  /** From `--show`. With none, each table and chart has its defaults. */
  readonly shown: readonly Measure[];
  /** The first sweep. */
  readonly sweep: Sweep | undefined;
}

export const TABLE_KINDS = ['summary', 'files', 'sweep'] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

const DEFAULT_MEASURES: Record<TableKind, readonly string[]> = {
  summary: ['proved', 'par2', 'score', 'gap', 'bound'],
  files: ['objective', 'seconds'],
  sweep: ['score'],
};

export function measuresFor(kind: TableKind, { shown, sweep }: Report): readonly Measure[] {
  if (kind === 'sweep' && !sweep) return [];
  if (shown.length === 0) return DEFAULT_MEASURES[kind].map(measureOf);
  if (kind !== 'files') return shown;
  // Averages play no part in one file's figure, and a star already says that it was proved.
  const distinct = [...new Map(shown.map((measure) => [measure.name, measure])).values()];
  const telling = distinct.filter(({ name }) => name !== 'proved' && name !== 'reached');
  return telling.length > 0 ? telling : DEFAULT_MEASURES.files.map(measureOf);
}

export interface NamedTable {
  /** Fit for a file's name. */
  readonly name: string;
  readonly title: string;
  readonly table: Table;
}

export function slugOf(...parts: string[]): string {
  return parts.join('-').replace(/[^\w.-]+/g, '-');
}

/** One summary, or a table for each measure. */
export function tablesOf(kind: TableKind, report: Report, form: TableForm = 'text'): NamedTable[] {
  const { all, shown, sweep } = report;
  const measures = measuresFor(kind, report);
  if (kind === 'summary') {
    const showsFlagged = shown.length === 0 || flagLines(all).length > 0;
    const table =
      form === 'csv' ? summaryFigures(all, measures) : summaryTable(all, measures, showsFlagged);
    return [{ name: kind, title: 'Summary', table }];
  }
  return measures.map((measure) =>
    kind === 'sweep' && sweep
      ? {
          name: slugOf(kind, measure.title),
          title: `By ${sweep.name}: ${measure.title}`,
          table: sweepTable(all, measure, sweep),
        }
      : {
          name: slugOf(kind, measure.name),
          title: `By file: ${measure.label}`,
          table: filesTable(all, measure),
        },
  );
}

export function shownMetrics({ shown }: Report): string[] {
  return [...new Set(shown.filter(isMetric).map(({ name }) => name))];
}

/** Keeps the files that every solver proved with every seed. */
export function provedByAll(all: readonly Standings[], seeds: number): Standings[] {
  const proofs = new Map<string, number>();
  for (const { file } of all.flatMap(({ runs }) => runs.filter(isProved))) {
    proofs.set(file, (proofs.get(file) ?? 0) + 1);
  }
  return all.map((one) => ({
    ...one,
    runs: one.runs.filter(({ file }) => proofs.get(file) === all.length * seeds),
  }));
}
