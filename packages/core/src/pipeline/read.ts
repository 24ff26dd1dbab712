import { PincerError } from '../errors.js';
import { type OptionValues, resolveOptions } from '../plugins/options.js';
import { parsePipeline, REPEAT_OPTIONS } from './parse.js';
import { MAX_PIPELINE_DEPTH, type Pipeline, repeat, type Stage, stage } from './pipeline.js';

const FILE_VERSION = 1;
/** One level of brackets in the text form is up to three levels of data. */
const MAX_DATA_DEPTH = 3 * (MAX_PIPELINE_DEPTH + 1);

function fail(place: string, expected: string): never {
  throw new PincerError('usage', `Pipeline, at ${place}: expected ${expected}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function readStage({ plugin, options = {}, ...rest }: Record<string, unknown>, at: string): Stage {
  if (typeof plugin !== 'string') fail(`${at}.plugin`, 'a plugin name');
  for (const key of Object.keys(rest)) fail(`${at}.${key}`, 'only the keys plugin and options');
  if (!isRecord(options)) fail(`${at}.options`, 'an object');
  for (const [name, value] of Object.entries(options)) {
    if (['number', 'boolean', 'string', 'undefined'].includes(typeof value)) continue;
    fail(`${at}.options.${name}`, 'a number, true, false or text');
  }
  return stage(plugin, options as Stage['options']);
}

function readNode(data: unknown, at: string, depth: number): Pipeline {
  if (depth > MAX_DATA_DEPTH) fail('its deepest stage', 'less nesting');
  if (typeof data === 'string') return parsePipeline(data);
  if (!isRecord(data)) fail(at, 'an object or text');
  if ('plugin' in data) return readStage(data, at);
  if ('repeat' in data) {
    const { repeat: body, ...options } = data;
    resolveOptions('repeat', REPEAT_OPTIONS, options as OptionValues);
    return repeat(readNode(body, `${at}.repeat`, depth + 1), options);
  }
  const [key, ...others] = Object.keys(data);
  if ((key !== 'sequence' && key !== 'parallel') || others.length > 0) {
    fail(at, 'one of the keys plugin, sequence, parallel and repeat');
  }
  const items = data[key];
  if (!Array.isArray(items) || items.length === 0) fail(`${at}.${key}`, 'a list of stages');
  const nodes = items.map((item, i) => readNode(item, `${at}.${key}[${i}]`, depth + 1));
  return key === 'sequence' ? { sequence: nodes } : { parallel: nodes };
}

/**
 * Checks the form of a pipeline given as text, as JSON data, or as the content of a pipeline file:
 * `{ "version": 1, "pipeline": … }`.
 */
export function readPipeline(data: unknown): Pipeline {
  if (!isRecord(data) || !('pipeline' in data)) return readNode(data, '$', 0);
  if ((data.version ?? FILE_VERSION) !== FILE_VERSION) {
    fail('$.version', `${FILE_VERSION}; a later version needs a later Pincer`);
  }
  return readNode(data.pipeline, '$.pipeline', 0);
}
