import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { PincerError } from '@pincer/core';
import { FORMATS } from '@pincer/problems';
import { tsvParseRows } from 'd3-dsv';
import { fileError } from '../io/file-error.js';
import { type InputOptions, readText } from '../io/input.js';
import { isFigure } from './figures.js';

/** What is known about a file from elsewhere. */
export type Reference =
  | { readonly kind: 'optimum' | 'best-known'; readonly objective: string }
  | { readonly kind: 'feasible' | 'infeasible' };

export interface Instance extends InputOptions {
  /** As the results show it: the path from the folder or the index. */
  readonly name: string;
  readonly path: string;
  readonly reference?: Reference;
}

export interface Selection extends InputOptions {
  readonly suite?: readonly string[];
}

const STATUS_KINDS = new Map<string, 'feasible' | 'infeasible'>([
  ['satisfiable', 'feasible'],
  ['hamiltonian', 'feasible'],
  ['unsatisfiable', 'infeasible'],
  ['infeasible', 'infeasible'],
]);

/** Notes, results and our own output, which often lie beside the problems. */
const NOT_A_PROBLEM =
  /(^|[\\/])\.|(^|[\\/])(readme|licen[cs]e)[^\\/]*$|\.(md|tsv|jsonl?|html|m?js)$/i;

function referenceOf(kind: string, objective: string, place: string): Reference | undefined {
  const status = STATUS_KINDS.get(kind);
  if (status) return { kind: status };
  if (kind === '' && objective === '') return undefined;
  if (kind !== 'optimum' && kind !== 'best-known') {
    const kinds = ['optimum', 'best-known', ...STATUS_KINDS.keys()].join(', ');
    throw new PincerError('input', `${place}: the kind "${kind}" is not one of ${kinds}.`);
  }
  if (isFigure(objective)) return { kind, objective };
  throw new PincerError('input', `${place}: the reference "${objective}" is not a decimal number.`);
}

function formatOf(text: string, place: string): InputOptions['format'] {
  const format = FORMATS.find((known) => known === text);
  if (format || text === '') return format;
  throw new PincerError(
    'input',
    `${place}: the format "${text}" is not one of ${FORMATS.join(', ')}.`,
  );
}

async function readIndex(
  index: string,
  { suite, format, encoding }: Selection,
): Promise<Instance[]> {
  const [header = [], ...rows] = tsvParseRows(await readText(index));
  if (!header.includes('path'))
    throw new PincerError('input', `${index}:1: there is no "path" column.`);
  const known = new Set<string>();
  const instances = rows.flatMap((row, i): Instance[] => {
    const cell = (column: string): string => row[header.indexOf(column)]?.trim() ?? '';
    const place = `${index}:${i + 2}`;
    const suites = cell('suites')
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean);
    for (const name of suites) known.add(name);
    if (cell('path') === '' || (suite && !suite.some((name) => suites.includes(name)))) return [];
    return [
      {
        name: cell('path'),
        path: resolve(dirname(index), cell('path')),
        format: formatOf(cell('format'), place) ?? format,
        encoding,
        reference: referenceOf(cell('kind'), cell('reference'), place),
      },
    ];
  });
  const unknown = suite?.find((name) => !known.has(name));
  if (unknown === undefined) return instances;
  const names = [...known].sort().join(', ') || 'none';
  throw new PincerError('usage', `${index} has no suite "${unknown}". Its suites: ${names}.`);
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (NOT_A_PROBLEM.test(entry.name)) return [];
    if (entry.isDirectory()) return filesUnder(path);
    return statSync(path).isFile() ? [path] : [];
  });
}

async function listInstances(source: string, selection: Selection): Promise<Instance[]> {
  const { suite, format, encoding } = selection;
  const isFolder = statSync(source).isDirectory();
  if (!isFolder && /\.tsv$/i.test(source)) return readIndex(source, selection);
  if (suite) throw new PincerError('usage', `--suite needs an index (a .tsv file), not ${source}.`);
  const root = isFolder ? source : dirname(source);
  return (isFolder ? filesUnder(source).sort() : [source]).map((path) => ({
    name: relative(root, path).replaceAll(sep, '/'),
    path: resolve(path),
    format,
    encoding,
  }));
}

/** The files of a folder or of an index, or one file. `outputs` are the benchmark's own files. */
export async function findInstances(
  source: string,
  selection: Selection,
  outputs: readonly string[],
): Promise<Instance[]> {
  try {
    const own = new Set(outputs.map((path) => resolve(path)));
    const listed = (await listInstances(source, selection)).filter(({ path }) => !own.has(path));
    if (listed.length === 0) throw new PincerError('input', `${source} holds no problem files.`);
    for (const { path } of listed) accessSync(path, constants.R_OK);
    return [...new Map(listed.map((instance) => [instance.name, instance])).values()];
  } catch (error) {
    throw fileError('read', (error as NodeJS.ErrnoException).path ?? source, error);
  }
}
