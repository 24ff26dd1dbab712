import {
  checkPipeline,
  formatPipeline,
  PincerError,
  type Pipeline,
  type Plugin,
} from '@pincer/core';
import { loadPipeline } from '../io/pipeline-argument.js';
import { count } from '../wording.js';
import { fill, hasPlaceholder, PROBLEM_PLACEHOLDERS } from './placeholders.js';
import { type Setting, type Sweep, settingsFor } from './sweep.js';

/** How the tables and charts show a contestant. */
export interface Label {
  readonly name: string;
  /** Its name without the first sweep's value. Contestants that share this form one line. */
  readonly series: string;
  /** Its value in the first sweep, if it takes part in that. */
  readonly swept?: string;
}

/** `definition` and `threads` tell its runs apart in the results file. */
export type Contestant = Label & { readonly definition: string; readonly threads?: number } & (
    | { readonly pipeline: Pipeline | undefined }
    | { readonly command: readonly string[] }
  );

export interface Field {
  readonly pipeline?: readonly string[];
  readonly solver?: readonly string[];
  readonly threads?: readonly number[];
}

/** Splits `NAME=rest`. A pipeline has `=` only inside brackets, so this never misreads one. */
function splitName(argument: string): [string | undefined, string] {
  const match = /^([\w.+-]+)=(.*)$/s.exec(argument);
  return match ? [match[1], match[2]] : [undefined, argument];
}

/** With no name of the user's, a contestant goes by its text. */
function labelOf(given: string | undefined, text: string, setting: Setting, first?: Sweep): Label {
  const nameAt = (values: Setting): string => {
    if (given === undefined) return fill(text, values);
    return [given, ...[...values].map(([name, value]) => `${name}=${value}`)].join(', ');
  };
  return {
    name: nameAt(setting),
    series: nameAt(new Map([...setting].filter(([name]) => name !== first?.name))),
    swept: first && setting.get(first.name),
  };
}

function onThreads(contestant: Contestant, counts: readonly number[] = []): Contestant[] {
  if (counts.length < 2) return [{ ...contestant, threads: counts[0] }];
  return counts.map((threads) => ({
    ...contestant,
    threads,
    name: `${contestant.name}, ${count(threads, 'thread')}`,
    series: `${contestant.series}, ${count(threads, 'thread')}`,
  }));
}

async function pipelineContestants(
  argument: string,
  sweeps: readonly Sweep[],
  plugins: readonly Plugin[],
): Promise<Contestant[]> {
  const [name, source] = splitName(argument);
  const contestants: Contestant[] = [];
  for (const setting of settingsFor(source, sweeps)) {
    const pipeline = await loadPipeline(fill(source, setting));
    if (pipeline) checkPipeline(pipeline, plugins);
    const definition = pipeline ? formatPipeline(pipeline) : 'default';
    contestants.push({ ...labelOf(name, source, setting, sweeps[0]), definition, pipeline });
  }
  return contestants;
}

/** Words, or a JSON list. Quotes are refused in words, since no shell is there to read them. */
function parseCommand(text: string): string[] | undefined {
  if (!/^\s*\[|["']/.test(text)) return text.match(/\S+/g) ?? undefined;
  try {
    const words: unknown = JSON.parse(text);
    const isList = Array.isArray(words) && words.every((word) => typeof word === 'string');
    return isList && words[0] ? words : undefined;
  } catch {
    return undefined;
  }
}

function outsideContestants(argument: string, sweeps: readonly Sweep[]): Contestant[] {
  const [name, text] = splitName(argument);
  const words = parseCommand(text);
  if (!words) {
    const forms = `words such as 'minisat {cnf}', or a JSON list such as '["my solver", "{file}"]'`;
    throw new PincerError('usage', `--solver takes ${forms}, not ${argument}`);
  }
  const hasProblem = PROBLEM_PLACEHOLDERS.some((one) => hasPlaceholder(words, one));
  return settingsFor(text, sweeps).map((setting) => {
    const command = [
      ...words.map((word) => fill(word, setting)),
      ...(hasProblem ? [] : ['{file}']),
    ];
    const label = labelOf(name, words.join(' '), setting, sweeps[0]);
    return { ...label, definition: JSON.stringify(command), command };
  });
}

/** With neither pipelines nor solvers, the default pipeline runs alone. */
export async function contestantsOf(
  { pipeline = [], solver = [], threads }: Field,
  sweeps: readonly Sweep[],
  plugins: readonly Plugin[],
): Promise<Contestant[]> {
  const pipelines = pipeline.length + solver.length > 0 ? pipeline : ['default'];
  const ours = await Promise.all(pipelines.map((one) => pipelineContestants(one, sweeps, plugins)));
  const outside = solver.flatMap((argument) => outsideContestants(argument, sweeps));
  for (const key of ['name', 'definition'] as const) {
    const seen = new Set<string>();
    for (const { [key]: text } of [...ours.flat(), ...outside]) {
      if (seen.has(text)) throw new PincerError('usage', `"${text}" is entered twice.`);
      seen.add(text);
    }
  }
  return [...ours.flat().flatMap((one) => onThreads(one, threads)), ...outside];
}
