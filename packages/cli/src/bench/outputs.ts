import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PincerError } from '@pincer/core';
import { fileError } from '../io/file-error.js';
import { checkWritable, writeAtomically } from '../io/output-file.js';
import { print, warn } from '../io/terminal.js';
import { isWithin } from './instances.js';
import { metricsOf } from './measures.js';
import { type Report, shownMetrics, TABLE_KINDS, type TableKind, tablesOf } from './report.js';
import { TABLE_FORMS, type TableForm } from './table-forms.js';
import { metricNames, runsTable } from './tables.js';

export interface OutputOptions {
  readonly results?: string;
  readonly csv?: string;
  readonly report?: string;
  readonly export?: string;
  readonly table: TableKind;
  readonly output: TableForm;
}

const EXTENSIONS = { csv: 'csv', markdown: 'md', latex: 'tex' } as const;

/** Refuses now what could not be written after the runs. Returns the benchmark's own paths. */
export function prepareOutputs(options: OutputOptions, sources: readonly string[]): string[] {
  const { export: folder } = options;
  if (folder !== undefined) {
    const source = sources.find((path) => isWithin(folder, path));
    if (source !== undefined) {
      throw new PincerError('usage', `--export needs a folder of its own, but it holds ${source}.`);
    }
    try {
      if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw fileError('write', folder, error);
    }
    checkWritable(join(folder, 'summary.csv'));
  }
  const files = [options.results, options.csv, options.report].filter((path) => path !== undefined);
  for (const path of files) checkWritable(path, sources);
  if (new Set(files.map((path) => resolve(path))).size < files.length) {
    throw new PincerError('usage', '--results, --csv and --report each need a file of their own.');
  }
  return folder === undefined ? files : [...files, folder];
}

/** A metric's name cannot be checked before the runs, since plugins do not declare them. */
function warnOfUnknownMetrics(report: Report): void {
  const runs = report.all.flatMap((one) => one.runs);
  for (const name of shownMetrics(report)) {
    if (runs.length === 0 || runs.some((run) => metricsOf(run).has(name))) continue;
    const known = metricNames(report.all).join(', ') || 'none';
    warn(`No run has the metric "${name}". These runs' metrics: ${known}.`);
  }
}

export function printTable(report: Report, { table: kind, output: form }: OutputOptions): void {
  warnOfUnknownMetrics(report);
  const [{ table }] = tablesOf(kind, report, form);
  print(TABLE_FORMS[form](table));
}

async function exportAll(folder: string, report: Report): Promise<void> {
  for (const form of ['csv', 'markdown', 'latex'] as const) {
    for (const { name, table } of TABLE_KINDS.flatMap((kind) => tablesOf(kind, report, form))) {
      const path = join(folder, `${name}.${EXTENSIONS[form]}`);
      await writeAtomically(path, `${TABLE_FORMS[form](table)}\n`);
    }
  }
  const { benchFigures } = await import('../pages/index.js');
  for (const [name, svg] of benchFigures(report)) {
    await writeAtomically(join(folder, `${name}.svg`), svg);
  }
}

/** `title` and `settings` head the page. */
export async function saveOutputs(
  report: Report,
  options: OutputOptions,
  title: string,
  settings: readonly [string, string][],
): Promise<void> {
  if (options.csv !== undefined) {
    const table = runsTable(report.all, metricNames(report.all));
    await writeAtomically(options.csv, `${TABLE_FORMS.csv(table)}\n`);
  }
  if (options.export !== undefined) await exportAll(options.export, report);
  if (options.report === undefined) return;
  const { benchPage } = await import('../pages/index.js');
  await writeAtomically(options.report, benchPage(title, settings, report));
}
