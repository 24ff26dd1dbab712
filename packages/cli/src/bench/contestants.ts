import {
  checkPipeline,
  formatPipeline,
  PincerError,
  type Pipeline,
  type Plugin,
} from '@pincer/core';
import { loadPipeline } from '../io/pipeline-argument.js';

/** `name` is for the tables, and `definition` tells its runs apart in the results file. */
export type Contestant = { readonly name: string; readonly definition: string } & (
  | { readonly pipeline: Pipeline | undefined }
  | { readonly command: readonly string[] }
);

/** Splits `NAME=rest`. A pipeline has `=` only inside brackets, so this never misreads one. */
function splitName(argument: string): [string | undefined, string] {
  const match = /^([\w.+-]+)=(.*)$/s.exec(argument);
  return match ? [match[1], match[2]] : [undefined, argument];
}

async function pipelineContestant(
  argument: string,
  plugins: readonly Plugin[],
): Promise<Contestant> {
  const [name, source] = splitName(argument);
  const pipeline = await loadPipeline(source);
  if (pipeline) checkPipeline(pipeline, plugins);
  const definition = pipeline ? formatPipeline(pipeline) : 'default';
  return { name: name ?? source, definition, pipeline };
}

function parseCommand(text: string): string[] | undefined {
  try {
    const words: unknown = JSON.parse(text);
    const isList = Array.isArray(words) && words.every((word) => typeof word === 'string');
    return isList && words[0] ? words : undefined;
  } catch {
    return undefined;
  }
}

function outsideContestant(argument: string): Contestant {
  const [name, text] = splitName(argument);
  const words = parseCommand(text);
  if (!words) {
    const example = `'rc2=["rc2.py", "-vv", "{file}"]'`;
    throw new PincerError(
      'usage',
      `--solver takes a JSON list such as ${example}, not ${argument}`,
    );
  }
  const command = words.some((word) => /\{(file|wcnf)\}/.test(word)) ? words : [...words, '{file}'];
  return { name: name ?? words.join(' '), definition: JSON.stringify(command), command };
}

/** With neither pipelines nor solvers, the default pipeline runs alone. */
export async function contestantsOf(
  { pipeline = [], solver = [] }: { pipeline?: readonly string[]; solver?: readonly string[] },
  plugins: readonly Plugin[],
): Promise<Contestant[]> {
  const pipelines = pipeline.length + solver.length > 0 ? pipeline : ['default'];
  const all = [
    ...(await Promise.all(pipelines.map((argument) => pipelineContestant(argument, plugins)))),
    ...solver.map(outsideContestant),
  ];
  for (const key of ['name', 'definition'] as const) {
    const repeated = all.find((one, i) => all.findIndex((other) => other[key] === one[key]) < i);
    if (repeated) throw new PincerError('usage', `"${repeated[key]}" is entered twice.`);
  }
  return all;
}
