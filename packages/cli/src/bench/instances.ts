import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { PincerError } from '@pincer/core';
import { COUPLERS } from '@pincer/problems';
import { tsvParseRows } from 'd3-dsv';
import { fileError } from '../io/file-error.js';
import { type InputOptions, inputOptionsOf, readText } from '../io/input.js';
import { formatNames } from '../plugin-set.js';
import { isFigure } from './figures.js';
import { groupBy } from './summary.js';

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
  readonly plugin?: readonly string[];
}

const COLUMNS = ['path', 'format', 'couplers', 'maximize', 'suites', 'kind', 'reference'];

const STATUS_KINDS = new Map<string, 'feasible' | 'infeasible'>([
  ['satisfiable', 'feasible'],
  ['hamiltonian', 'feasible'],
  ['unsatisfiable', 'infeasible'],
  ['infeasible', 'infeasible'],
]);

/** Notes, results and our own output, which often lie beside the problems. `*.model.json` is one. */
const NOT_A_PROBLEM =
  /(^|[\\/])\.|(^|[\\/])(readme|licen[cs]e)[^\\/]*$|\.(md|tsv|jsonl|html|svg|tex|m?js)$|(?<!\.model)\.json$/i;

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

/** An empty cell chooses nothing. */
function choiceOf<Choice extends string>(
  text: string,
  choices: readonly Choice[],
  what: string,
): Choice | undefined {
  const choice = choices.find((known) => known === text.toLowerCase());
  if (choice || text === '') return choice;
  throw new PincerError('input', `${what} "${text}" is not one of ${choices.join(', ')}.`);
}

/** The titles of the columns, in any case. Other columns than ours are passed over. */
function titlesOf(row: readonly string[], place: string): string[] {
  const titles = row.map((title) => title.trim().toLowerCase());
  const refuse = (cause: string): never => {
    throw new PincerError('input', `${place}: ${cause}.`);
  };
  if (!titles.includes('path')) refuse('there is no "path" column, with tabs between the titles');
  for (const column of COLUMNS) {
    const count = titles.filter((title) => title === column).length;
    if (count > 1) refuse(`there are ${count} "${column}" columns`);
  }
  return titles;
}

/** `known` gathers the names of the index's suites. */
async function readIndex(
  index: string,
  selection: Selection,
  known: Set<string>,
): Promise<Instance[]> {
  const { suite, format, encoding, couplers, maximize } = selection;
  const formats = await formatNames(selection.plugin);
  const table = tsvParseRows(await readText(index));
  const isRemark = (row: string[]): boolean => /^\s*(#|$)/.test(row.join(''));
  const top = Math.max(
    0,
    table.findIndex((row) => !isRemark(row)),
  );
  const [titles = [], ...rows] = table.slice(top);
  const header = titlesOf(titles, `${index}:${top + 1}`);
  return rows.flatMap((row, i): Instance[] => {
    const cell = (column: string): string => row[header.indexOf(column)]?.trim() ?? '';
    const place = `${index}:${top + i + 2}`;
    const choose = <Choice extends string>(column: string, choices: readonly Choice[]) =>
      choiceOf(cell(column), choices, `${place}: the ${column}`);
    const suites = cell('suites')
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean);
    for (const name of suites) known.add(name);
    if (cell('path') === '' || (suite && !suite.some((name) => suites.includes(name)))) return [];
    const isMaximized = choose('maximize', ['yes', 'no', 'true', 'false']);
    return [
      {
        name: cell('path'),
        path: resolve(dirname(index), cell('path')),
        format: choose('format', formats) ?? format,
        encoding,
        couplers: choose('couplers', COUPLERS) ?? couplers,
        maximize: isMaximized ? isMaximized === 'yes' || isMaximized === 'true' : maximize,
        reference: referenceOf(cell('kind').toLowerCase(), cell('reference'), place),
      },
    ];
  });
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (NOT_A_PROBLEM.test(entry.name)) return [];
    if (entry.isDirectory()) return filesUnder(path);
    return statSync(path).isFile() ? [path] : [];
  });
}

async function listInstances(
  source: string,
  selection: Selection,
  suites: Set<string>,
): Promise<Instance[]> {
  const { suite, format = '' } = selection;
  const formats = await formatNames(selection.plugin);
  if (format !== '' && !formats.includes(format.split('(')[0])) {
    throw new PincerError(
      'usage',
      `There is no format "${format}". Use one of ${formats.join(', ')}.`,
    );
  }
  const isFolder = statSync(source).isDirectory();
  if (!isFolder && /\.tsv$/i.test(source)) return readIndex(source, selection, suites);
  if (suite) throw new PincerError('usage', `--suite needs an index (a .tsv file), not ${source}.`);
  const root = isFolder ? source : dirname(source);
  return (isFolder ? filesUnder(source).sort() : [source]).map((path) => ({
    name: relative(root, path).replaceAll(sep, '/'),
    path: resolve(path),
    ...inputOptionsOf(selection),
  }));
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** A file counts once. Files of one name in several sources go by their whole paths. */
function merge(lists: readonly (readonly Instance[])[]): Instance[] {
  const sameFile = ({ path, format, couplers, maximize }: Instance): string =>
    JSON.stringify([path, format, couplers, maximize]);
  const named = lists.flatMap((list) => [...new Map(list.map((one) => [one.name, one])).values()]);
  if (lists.length === 1) return named;
  const distinct = [...groupBy(named, sameFile).values()].map(
    (copies) => copies.find((copy) => copy.reference) ?? copies[0],
  );
  const namesakes = groupBy(distinct, (instance) => instance.name);
  const renamed = distinct.map((instance) =>
    namesakes.get(instance.name)?.length === 1
      ? instance
      : { ...instance, name: relative('.', instance.path).replaceAll(sep, '/') },
  );
  const clash = [...groupBy(renamed, ({ name }) => name)].find(([, group]) => group.length > 1);
  if (!clash) return renamed;
  throw new PincerError(
    'usage',
    `The sources give ${clash[0]} twice, to be read in different ways.`,
  );
}

/** The files of folders and indexes, and single files. `outputs` are the benchmark's own paths. */
export async function findInstances(
  sources: readonly string[],
  selection: Selection,
  outputs: readonly string[],
): Promise<Instance[]> {
  const suites = new Set<string>();
  const lists: Instance[][] = [];
  for (const source of sources) {
    try {
      const listed = await listInstances(source, selection, suites);
      // What an index lists is a problem, even in the folder of the exports.
      const isOwn = (path: string): boolean =>
        outputs.some(
          (own) => isWithin(own, path) && (isWithin(source, own) || isWithin(path, own)),
        );
      const kept = listed.filter(({ path }) => !isOwn(path));
      if (kept.length === 0 && !selection.suite) {
        throw new PincerError('input', `${source} holds no problem files.`);
      }
      for (const { path } of kept) accessSync(path, constants.R_OK);
      lists.push(kept);
    } catch (error) {
      throw fileError('read', (error as NodeJS.ErrnoException).path ?? source, error);
    }
  }
  const unknown = selection.suite?.find((name) => !suites.has(name));
  if (unknown === undefined) return merge(lists);
  const names = [...suites].sort().join(', ') || 'none';
  throw new PincerError(
    'usage',
    `${sources.join(' + ')} has no suite "${unknown}". Its suites: ${names}.`,
  );
}
