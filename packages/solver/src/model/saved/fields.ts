import { isPincerError, messageOf, PincerError } from '@pincer/core';
import { describe } from '../expressions/arguments.js';
import { type Exact, exactOf, fromUnits } from '../expressions/numbers.js';
import { DEEPEST_OPTION, MOST_DIGITS, VERSION } from './format.js';

export type Fields = Readonly<Record<string, unknown>>;

const DECIMAL = new RegExp(`^(-?\\d{1,${MOST_DIGITS}})(?:\\.(\\d{1,${MOST_DIGITS}}))?$`);

export function refuse(reason: string): never {
  throw new PincerError('input', reason);
}

/** An error of Pincer's own becomes one of input, with this place before its message. */
export function placed(place: string, error: unknown): unknown {
  return isPincerError(error) ? new PincerError('input', `${place}: ${error.message}`) : error;
}

export function at<Value>(place: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw placed(place, error);
  }
}

export function expected(what: string, field: string, value: unknown): never {
  if (value === undefined) refuse(`${field} is missing. It must be ${what}.`);
  return refuse(`${field} must be ${what}, not ${describe(value)}.`);
}

export function isRecord(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  // By its depth, since data from another realm has another `Object`.
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function recordOf(value: unknown, field = 'It'): Fields {
  return isRecord(value) ? value : expected('a record', field, value);
}

/** A misspelt field would otherwise be ignored, and give another model. */
export function checkFields(record: Fields, known: readonly string[]): void {
  for (const key in record) {
    if (known.includes(key)) continue;
    refuse(`There is no field ${describe(key)}. The fields here are ${known.join(', ')}.`);
  }
}

export function arrayOf(value: unknown, field: string): readonly unknown[] {
  return Array.isArray(value) ? value : expected('a list', field, value);
}

export function textOf(value: unknown, field: string): string {
  return typeof value === 'string' ? value : expected('text', field, value);
}

export function numberOf(value: unknown, field: string): number {
  return Number.isFinite(value) ? (value as number) + 0 : expected('a number', field, value);
}

export function wholeOf(value: unknown, field: string): number {
  if (Number.isSafeInteger(value)) return value as number;
  return expected('a whole number below 2^53', field, value);
}

export function numeralOf(value: unknown, field: string): Exact {
  if (Number.isFinite(value)) return exactOf(value as number, field);
  const [, whole, fraction = ''] = (typeof value === 'string' && DECIMAL.exec(value)) || [];
  if (whole !== undefined) return fromUnits(BigInt(whole + fraction), fraction.length);
  return expected(`a number, or the text of one of up to ${MOST_DIGITS} digits`, field, value);
}

/** Why an option would not come back from JSON as it was, if that is so. */
export function faultOfOption(option: unknown, depth = 0): string | undefined {
  if (option === null || Number.isFinite(option)) return undefined;
  if (typeof option === 'string' || typeof option === 'boolean') return undefined;
  if (!Array.isArray(option) && !isRecord(option)) {
    const kind = typeof option === 'object' || typeof option === 'number';
    return `an option is or holds ${kind ? describe(option) : `a value of type ${typeof option}`}, which is not JSON data`;
  }
  if (depth === DEEPEST_OPTION) return `an option nests more than ${DEEPEST_OPTION} deep`;
  for (const part of Object.values(option)) {
    // JSON leaves out a field that is undefined, which then reads the same.
    const fault = (part !== undefined || Array.isArray(option)) && faultOfOption(part, depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

/** Text, a sound token, or (captured) what JSON never has: a last comma, or a stray character. */
const SOUND_OR_STRAY =
  /"[^"\\]*(?:\\.[^"\\]*)*"|(,\s*[\]}])|[\s[\]{},:]|-?\d[\d.eE+-]*|true|false|null|(.)/g;

/** Not every message of `JSON.parse` has a position. */
function positionOfFault(text: string, cause: string): number | undefined {
  const [, stated] = /position (\d+)/.exec(cause) ?? [];
  if (stated) return Number(stated);
  if (/\bend of (JSON|data)/i.test(cause)) return text.length;
  for (const match of text.matchAll(SOUND_OR_STRAY)) if (match[1] ?? match[2]) return match.index;
  return undefined;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.startsWith('\ufeff') ? text.slice(1) : text);
  } catch (error) {
    const cause = messageOf(error);
    const position = positionOfFault(text, cause);
    const line =
      position === undefined ? '' : ` at line ${text.slice(0, position).split('\n').length}`;
    return refuse(`This is not valid JSON${line} (${cause.replaceAll(/\s+/g, ' ')}).`);
  }
}

/** The fields of JSON text or data, which has said that it is of this format, in a known version. */
export function documentOf(source: unknown, format: string): Fields {
  const fields = recordOf(typeof source === 'string' ? parse(source) : source, 'The JSON');
  if (fields.format !== format) expected(`"${format}"`, 'format', fields.format);
  const version = wholeOf(fields.version, 'version');
  if (version < 1) expected('1 or more', 'version', version);
  if (version > VERSION)
    refuse(`This is version ${version} of ${format}, which needs a later Pincer.`);
  return fields;
}
